package org.partita.elimination.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.order.OrderSearch;
import org.partita.elimination.internal.tables.Constant;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.LogTable;
import org.partita.elimination.internal.tables.ModelTables;

/**
 * Sums one narrow model many times, each time with other sites held at given values.
 *
 * <p>One plan serves every choice of sites, since holding a site only skips entries. Tables hold
 * logs that are at most 0, so nothing underflows or cancels, and each result comes with a bound on
 * its rounding. A sum costs a few operations for each entry that it does not skip. {@link
 * RepeatedSums} is better for a wider model, which held sites can simplify. Threads may share it.
 */
public final class ClampedSums {
  /** Simplifying a table afresh costs about as much as reading this many entries. */
  private static final double MOST_READS_PER_TABLE = 1000;

  /**
   * The summing out of one variable.
   *
   * @param sites those of the product, with the summed one last
   * @param offsets for each input, where it holds each entry of the product
   */
  private record Step(int[] sites, int[] inputs, int[][] offsets, int messageSize) {}

  private final int[] states;
  private final Constant constant;
  private final double[][] tables;
  private final List<Step> steps;
  private final int width;

  private ClampedSums(int[] states, OrderedNetwork ordered) {
    this.states = states;
    this.constant = ordered.network().constant();
    this.tables = ordered.network().tables().stream().map(LogTable::logs).toArray(double[][]::new);
    this.steps = ordered.tree().groups().stream().map(group -> step(ordered, group)).toList();
    this.width = ordered.tree().width();
  }

  /** The plan for a model at a finite beta, or empty if the model is not narrow enough. */
  public static Optional<ClampedSums> of(Model model, double beta, RepeatedSums.Limits limits) {
    LogNetwork whole = ModelTables.onSites(model, beta);
    // An order leaves out the sites with one state, and the constant holds a table on no other.
    List<LogTable> tables =
        whole.tables().stream()
            .filter(table -> table.logs().length > 1)
            .map(
                table ->
                    new LogTable(
                        Arrays.stream(table.scope()).filter(v -> model.states(v) > 1).toArray(),
                        table.logs()))
            .toList();
    LogNetwork network = new LogNetwork(whole.states(), tables, whole.constant(), whole.depth());
    OrderedNetwork ordered =
        OrderedNetwork.of(
            network,
            new OrderSearch(network).forExact(limits.searchNanos()),
            OrderSearch.LARGEST_TABLE);
    BucketTree tree = ordered.tree();
    double reads =
        tree.groups().stream()
            .mapToDouble(
                group ->
                    tree.entries(group) * tree.states()[group.variable()] * group.inputs().length)
            .sum();
    // A sum of logs that overflowed would pass for a zero.
    return tree.splits() == 0
            && Double.isFinite(2 * whole.depth())
            && reads <= MOST_READS_PER_TABLE * tables.size()
            && Double.BYTES * reads <= limits.bytes()
        ? Optional.of(new ClampedSums(whole.states(), ordered))
        : Optional.empty();
  }

  private static Step step(OrderedNetwork ordered, BucketTree.Group group) {
    BucketTree tree = ordered.tree();
    int[] product =
        IntStream.concat(Arrays.stream(group.scope()), IntStream.of(group.variable())).toArray();
    int[][] offsets =
        Arrays.stream(group.inputs())
            .mapToObj(
                input ->
                    input < tree.originals()
                        ? ordered.network().tables().get(input).scope()
                        : tree.groups().get(input - tree.originals()).scope())
            .map(scope -> LogTable.offsets(scope, product, tree.states()))
            .toArray(int[][]::new);
    return new Step(
        LogNetwork.renumbered(product, ordered.order()),
        group.inputs(),
        offsets,
        (int) tree.entries(group));
  }

  /** The sum over the states in which each site has its value, unless that value is negative. */
  public RepeatedSums.Sum sum(int[] values) {
    Constant taken = constant.copy();
    double[][] logs = Arrays.copyOf(tables, tables.length + steps.size());
    for (int index = 0; index < steps.size() && !taken.isZero(); index++) {
      logs[tables.length + index] = message(steps.get(index), logs, values, taken);
    }
    return new RepeatedSums.Sum(taken.value(), width);
  }

  /** Entries that disagree with the values are left at zero weight. */
  private double[] message(Step step, double[][] logs, int[] values, Constant taken) {
    int[] entries = agreeing(step.sites, values);
    double[] product = new double[entries.length];
    for (int input = 0; input < step.inputs.length; input++) {
      double[] table = logs[step.inputs[input]];
      int[] offsets = step.offsets[input];
      for (int i = 0; i < product.length; i++) {
        product[i] += table[offsets[entries[i]]];
      }
    }
    int summed = step.sites[step.sites.length - 1];
    double[] terms = new double[values[summed] < 0 ? states[summed] : 1];
    double[] message = new double[step.messageSize];
    Arrays.fill(message, LogMath.ZERO);
    for (int first = 0; first < product.length; first += terms.length) {
      System.arraycopy(product, first, terms, 0, terms.length);
      message[entries[first] / states[summed]] = terms.length == 1 ? terms[0] : LogMath.sum(terms);
    }
    taken.countRoundings(step.inputs.length + 4.0, LogTable.magnitude(product));
    taken.countRoundings(8.0 * terms.length, 0);
    taken.multiply(LogTable.normalise(message));
    return message;
  }

  /** The entries of a table on some sites that agree with the values, in order. */
  private int[] agreeing(int[] sites, int[] values) {
    int[] entries = {0};
    for (int site : sites) {
      int count = values[site] < 0 ? states[site] : 1;
      int[] longer = count == 1 ? entries : new int[entries.length * count];
      for (int i = 0; i < entries.length; i++) {
        int first = entries[i] * states[site] + Math.max(0, values[site]);
        for (int value = 0; value < count; value++) {
          longer[i * count + value] = first + value;
        }
      }
      entries = longer;
    }
    return entries;
  }
}
