package org.partita.elimination.internal.exact;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.internal.elimination.EnergyMoments;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * Computes ln Z with the mean and the variance of the energy, in one elimination.
 *
 * <p>It takes what {@link BackwardPass} takes, and the energies of the tables. Each entry of a
 * message carries the mean and the variance of the energy that was summed into it. Within a product
 * these add, and a sum mixes them by the law of total variance, so no large terms cancel. It costs
 * a few plain eliminations, and three times their memory.
 */
public final class MomentElimination {
  /** {@code variances} is empty for one of the network's own tables. */
  private record Table(WeightTable weights, double[] means, double[] variances) {}

  private MomentElimination() {}

  /** {@code energies} holds a finite energy for every entry of each of the network's tables. */
  public static EnergyMoments solve(
      LogNetwork network, BucketTree tree, List<double[]> energies, Parallel parallel) {
    TableArithmetic arithmetic = new TableArithmetic(network, tree, parallel);
    Map<Integer, Table> tables = new HashMap<>();
    for (int t = 0; t < tree.originals(); t++) {
      tables.put(
          t,
          new Table(arithmetic.weights(network.tables().get(t)), energies.get(t), new double[0]));
    }
    double mean = 0;
    double variance = 0;
    for (int g = 0; g < tree.groups().size() && !arithmetic.isZero(); g++) {
      BucketTree.Group group = tree.groups().get(g);
      List<Table> inputs =
          Arrays.stream(group.inputs())
              .mapToObj(t -> Objects.requireNonNull(tables.remove(t)))
              .toList();
      Table message = message(arithmetic, group, inputs, parallel);
      if (group.scope().length > 0) {
        tables.put(tree.originals() + g, message);
      } else {
        arithmetic.absorb(message.weights);
        mean += message.means[0];
        variance += message.variances[0];
      }
    }
    return arithmetic.isZero()
        ? new EnergyMoments(arithmetic.value(), 0, 0)
        : new EnergyMoments(arithmetic.value(), mean, variance);
  }

  private static Table message(
      TableArithmetic arithmetic, BucketTree.Group group, List<Table> inputs, Parallel parallel) {
    List<WeightTable> factors = inputs.stream().map(Table::weights).toList();
    WeightTable weights = arithmetic.product(factors, group.scope(), group.variable());
    Table message =
        new Table(weights, arithmetic.allocate(weights.size), arithmetic.allocate(weights.size));
    Blocks blocks = arithmetic.blocks(factors, group.scope(), group.variable());
    Supplier<ConditionalRows> conditionals = arithmetic.conditionals(factors, group);
    BlockSum means = new BlockSum(blocks, inputs.stream().map(Table::means).toList());
    BlockSum variances = new BlockSum(blocks, inputs.stream().map(Table::variances).toList());
    TableArithmetic.inPieces(
        blocks,
        parallel,
        (piece, from, to) -> mix(blocks, conditionals.get(), means, variances, from, to, message));
    for (Table input : inputs) {
      if (input.variances.length > 0) {
        Stream.of(input.weights.values, input.means, input.variances).forEach(arithmetic::release);
      }
    }
    return message;
  }

  private static void mix(
      Blocks blocks,
      ConditionalRows conditional,
      BlockSum means,
      BlockSum variances,
      int from,
      int to,
      Table message) {
    int length = blocks.length();
    double[][] givenValue = new double[blocks.values()][length];
    double[] spread = new double[length];
    double[] scratch = new double[length];
    double[] mean = new double[length];
    double[] variance = new double[length];
    int[] starts = new int[means.inputs()];
    for (int block = from; block < to; block++) {
      double[][] chances = conditional.of(block);
      blocks.starts(block, starts);
      Arrays.fill(mean, 0);
      Arrays.fill(variance, 0);
      for (int value = 0; value < chances.length; value++) {
        means.write(starts, value, givenValue[value], scratch);
        Rows.addProducts(mean, chances[value], givenValue[value]);
      }
      for (int value = 0; value < chances.length; value++) {
        variances.write(starts, value, spread, scratch);
        Rows.addSquaredDifferences(spread, givenValue[value], mean);
        Rows.addProducts(variance, chances[value], spread);
      }
      System.arraycopy(mean, 0, message.means, block * length, length);
      System.arraycopy(variance, 0, message.variances, block * length, length);
    }
  }

  /** The sum of some tables in a block. An empty table is 0 throughout. */
  private static final class BlockSum {
    private final Blocks blocks;
    private final List<double[]> tables;

    /** The tables that differ between blocks, and for each value the sum of all the others. */
    private final int[] varying;

    private final double[][] fixedRows;

    BlockSum(Blocks blocks, List<double[]> tables) {
      this.blocks = blocks;
      this.tables = tables;
      this.varying = present(true);
      this.fixedRows = new double[blocks.values()][blocks.length()];
      int[] fixed = present(false);
      int[] starts = new int[tables.size()];
      double[] scratch = new double[blocks.length()];
      for (int value = 0; value < fixedRows.length; value++) {
        add(fixed, starts, value, fixedRows[value], scratch);
      }
    }

    private int[] present(boolean varies) {
      return IntStream.range(0, tables.size())
          .filter(t -> tables.get(t).length > 0 && blocks.input(t).variesBetweenBlocks() == varies)
          .toArray();
    }

    int inputs() {
      return tables.size();
    }

    void write(int[] starts, int value, double[] row, double[] scratch) {
      System.arraycopy(fixedRows[value], 0, row, 0, row.length);
      add(varying, starts, value, row, scratch);
    }

    private void add(int[] which, int[] starts, int value, double[] row, double[] scratch) {
      for (int t : which) {
        Blocks.Input input = blocks.input(t);
        input.read(tables.get(t), starts[t] + value * input.valueStride(), scratch);
        Rows.add(row, scratch);
      }
    }
  }
}
