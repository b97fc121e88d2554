package org.partita.elimination.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * Computes the marginal of every variable, by an elimination and a pass back over its buckets.
 *
 * <p>It takes a network whose variables are numbered in their order of elimination and each lie in
 * some table, and a plan with no split. A bucket's product gives the law of its variable given the
 * later ones. Times the joint law of those, that gives the variable's marginal, and the joint law
 * that each earlier bucket needs. The result is exact up to rounding, and comes with a bound on
 * that. It costs a few eliminations, and {@link Segments} bounds its memory. Source: Kask, Dechter,
 * Larrosa and Dechter, "Unifying tree decompositions for reasoning in graphical models" (2005).
 */
public final class BackwardPass {
  /** For each variable the probability of each value, and the most that rounding has moved any. */
  public record Marginals(double[][] probabilities, double error) {}

  private final BucketTree tree;
  private final Segments segments;
  private final Parallel parallel;
  private final TableArithmetic arithmetic;
  private final List<WeightTable> originals;

  /** The joint law of the scope of each message whose bucket is still to come. */
  private final Map<Integer, double[]> beliefs = new HashMap<>();

  private final double[][] marginals;
  private double errorOfSum;
  private double additions;

  private BackwardPass(LogNetwork network, BucketTree tree, Segments segments, Parallel parallel) {
    this.tree = tree;
    this.segments = segments;
    this.parallel = parallel;
    this.arithmetic = new TableArithmetic(network, tree, parallel);
    this.originals = network.tables().stream().map(arithmetic::weights).toList();
    this.marginals = new double[network.states().length][];
  }

  /** The marginals, or empty if Z is 0. */
  public static Optional<Marginals> solve(
      LogNetwork network, BucketTree tree, Segments segments, Parallel parallel) {
    BackwardPass pass = new BackwardPass(network, tree, segments, parallel);
    pass.visit(0, tree.groups().size(), Map.of());
    // The conditionals multiply to the true weights, up to the errors of the sum in the weights, in
    // Z, and in forming the products again.
    double error = Math.expm1(4 * pass.errorOfSum + 2 * Rounding.UNIT * pass.additions);
    return pass.arithmetic.isZero()
        ? Optional.empty()
        : Optional.of(new Marginals(pass.marginals, error));
  }

  /** Goes forward over some groups and back again, given the messages that reach them. */
  private void visit(int from, int to, Map<Integer, WeightTable> arriving) {
    OptionalInt cut = segments.cut(from, to);
    if (cut.isPresent()) {
      visit(cut.getAsInt(), to, crossing(from, cut.getAsInt(), arriving));
      visit(from, cut.getAsInt(), arriving);
      return;
    }
    Map<Integer, WeightTable> messages = new HashMap<>(arriving);
    for (int g = from; g < to && !arithmetic.isZero(); g++) {
      send(g, messages);
    }
    if (to == tree.groups().size()) {
      // So far each message has been computed exactly once.
      errorOfSum = arithmetic.value().error();
    }
    for (int g = to - 1; g >= from && !arithmetic.isZero(); g--) {
      Optional.ofNullable(messages.remove(tree.originals() + g)).ifPresent(arithmetic::release);
      passBack(g, inputs(g, messages));
    }
  }

  /** The messages that are live after some groups. */
  private Map<Integer, WeightTable> crossing(int from, int to, Map<Integer, WeightTable> arriving) {
    Map<Integer, WeightTable> messages = new HashMap<>(arriving);
    for (int g = from; g < to && !arithmetic.isZero(); g++) {
      send(g, messages);
      for (int input : tree.groups().get(g).inputs()) {
        WeightTable used = messages.remove(input);
        if (used != null && !arriving.containsKey(input)) {
          arithmetic.release(used);
        }
      }
    }
    return messages;
  }

  private void send(int g, Map<Integer, WeightTable> messages) {
    BucketTree.Group group = tree.groups().get(g);
    WeightTable message = arithmetic.product(inputs(g, messages), group.scope(), group.variable());
    if (group.scope().length == 0) {
      arithmetic.absorb(message);
    } else {
      messages.put(tree.originals() + g, message);
    }
  }

  private List<WeightTable> inputs(int g, Map<Integer, WeightTable> messages) {
    return Arrays.stream(tree.groups().get(g).inputs())
        .mapToObj(
            t -> t < tree.originals() ? originals.get(t) : Objects.requireNonNull(messages.get(t)))
        .toList();
  }

  private void passBack(int g, List<WeightTable> inputs) {
    BucketTree.Group group = tree.groups().get(g);
    double[] belief =
        Objects.requireNonNullElse(beliefs.remove(tree.originals() + g), new double[] {1});
    List<WeightTable> senders = new ArrayList<>();
    List<double[]> targets = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      if (group.inputs()[i] >= tree.originals()) {
        senders.add(inputs.get(i));
        targets.add(new double[inputs.get(i).size]);
        beliefs.put(group.inputs()[i], targets.get(targets.size() - 1));
      }
    }
    Blocks blocks = arithmetic.blocks(senders, group.scope(), group.variable());
    Supplier<ConditionalRows> conditionals = arithmetic.conditionals(inputs, group);
    double[][] shares = new double[TableArithmetic.pieces(blocks)][];
    boolean writesApart =
        IntStream.range(0, senders.size()).allMatch(t -> blocks.input(t).separatesBlocks());
    TableArithmetic.inPieces(
        blocks,
        writesApart ? parallel : Parallel.SERIAL,
        (piece, from, to) ->
            shares[piece] = spread(blocks, conditionals.get(), belief, targets, from, to));
    marginals[group.variable()] = new double[blocks.values()];
    Arrays.stream(shares).forEach(share -> Rows.add(marginals[group.variable()], share));
    double products = (double) belief.length * blocks.values();
    additions +=
        2.0 * blocks.values()
            + 8
            + shares.length
            + Math.min(belief.length, 2 * TableArithmetic.PIECE_ENTRIES)
            + senders.stream().mapToDouble(sender -> products / sender.size).max().orElse(0);
  }

  /** Adds the joint law in some blocks to the beliefs of the senders, and returns its marginal. */
  private static double[] spread(
      Blocks blocks,
      ConditionalRows conditional,
      double[] belief,
      List<double[]> targets,
      int from,
      int to) {
    double[] marginal = new double[blocks.values()];
    double[] ofBlock = new double[blocks.length()];
    int[] starts = new int[targets.size()];
    for (int block = from; block < to; block++) {
      System.arraycopy(belief, block * ofBlock.length, ofBlock, 0, ofBlock.length);
      double[][] rows = conditional.of(block);
      blocks.starts(block, starts);
      for (int value = 0; value < rows.length; value++) {
        Rows.multiply(rows[value], ofBlock);
        marginal[value] += Rows.sum(rows[value]);
        for (int t = 0; t < starts.length; t++) {
          Blocks.Input input = blocks.input(t);
          input.add(rows[value], targets.get(t), starts[t] + value * input.valueStride());
        }
      }
    }
    return marginal;
  }
}
