package org.partita.elimination.internal.exact;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.partita.elimination.internal.tables.Blocks;

/**
 * A product of tables of plain weights, summed over one variable, block by block.
 *
 * <p>Each table is scaled by a power of two, which is exact, so that no partial product can
 * overflow or underflow. The first table, which has the widest range, and the product of all the
 * others each get their top at {@code 2^CENTRE}.
 */
final class ScaledProduct {
  private static final int WIDEST_REST = 1000;
  private static final int WIDEST_PRODUCT = 1900;
  private static final int LEAST_TOP = -500;

  private final Blocks blocks;
  private final WeightTable[] factors;
  private final double[] scales;

  /** The other tables that are constant within each block, and those that need a pass over it. */
  private final int[] scalars;

  private final int[] gathered;

  /**
   * For each value of the summed variable, the product of the tables that are the same in every
   * block.
   */
  private final double[][] fixedRows;

  /** Whether tables, the widest first, can be multiplied without overflow or underflow. */
  static boolean fits(List<WeightTable> factors) {
    long rest = factors.stream().skip(1).mapToLong(WeightTable::range).sum();
    WeightTable first = factors.get(0);
    return factors.stream().noneMatch(factor -> factor.isLog || factor.high < LEAST_TOP)
        && first.range() <= WeightTable.WIDEST
        && rest <= WIDEST_REST
        && first.range() + rest <= WIDEST_PRODUCT;
  }

  ScaledProduct(Blocks blocks, List<WeightTable> factors) {
    this.blocks = blocks;
    this.factors = factors.toArray(WeightTable[]::new);
    this.scales = new double[factors.size()];
    Arrays.setAll(
        scales, t -> Math.scalb(1.0, (t == 0 ? WeightTable.CENTRE : 0) - this.factors[t].high));
    this.scalars = others(input -> !input.variesWithinBlocks());
    this.gathered = others(input -> input.variesWithinBlocks() && input.variesBetweenBlocks());
    this.fixedRows = new double[blocks.values()][blocks.length()];
    int[] fixed = others(input -> input.variesWithinBlocks() && !input.variesBetweenBlocks());
    for (int value = 0; value < fixedRows.length; value++) {
      Arrays.fill(fixedRows[value], 1);
      for (int t : fixed) {
        multiply(fixedRows[value], fixedRows[value], t, value * blocks.input(t).valueStride());
      }
    }
  }

  private int[] others(Predicate<Blocks.Input> kind) {
    return IntStream.range(1, factors.length).filter(t -> kind.test(blocks.input(t))).toArray();
  }

  /** The power of two by which the result falls short of the true one. */
  long exponent() {
    return Arrays.stream(factors).mapToLong(factor -> factor.high).sum() - 2L * WeightTable.CENTRE;
  }

  /** Sets the bounds of the result, without looking at it. */
  void bound(WeightTable result) {
    result.high =
        2 * WeightTable.CENTRE + Integer.SIZE - Integer.numberOfLeadingZeros(blocks.values() - 1);
    result.low = 2 * WeightTable.CENTRE - Arrays.stream(factors).mapToInt(WeightTable::range).sum();
  }

  /** Writes the blocks from one index up to another. */
  void write(int from, int to, double[] result) {
    Terms terms = new Terms();
    double[] sum = new double[blocks.length()];
    for (int block = from; block < to; block++) {
      terms.moveTo(block);
      Arrays.fill(sum, 0);
      for (int value = 0; value < fixedRows.length; value++) {
        terms.add(value, sum);
      }
      System.arraycopy(sum, 0, result, block * sum.length, sum.length);
    }
  }

  /** The product in one block at each value of the summed variable. One thread uses it. */
  final class Terms {
    private final int[] starts = new int[factors.length];
    private final double[] scratch = new double[blocks.length()];
    private final double[] lead = new double[blocks.length()];

    void moveTo(int block) {
      blocks.starts(block, starts);
    }

    /** Adds the product at one value to a row. */
    void add(int value, double[] sum) {
      double scalar = Math.scalb(1.0, WeightTable.CENTRE);
      for (int t : scalars) {
        scalar *= factors[t].values[start(t, value)] * scales[t];
      }
      if (scalar == 0) {
        return;
      }
      double[] row = fixedRows[value];
      for (int t : gathered) {
        multiply(scratch, row, t, start(t, value));
        row = scratch;
      }
      blocks.input(0).read(factors[0].values, start(0, value), lead);
      accumulate(sum, lead, scales[0], row, scalar);
    }

    private int start(int table, int value) {
      return starts[table] + value * blocks.input(table).valueStride();
    }
  }

  private void multiply(double[] product, double[] row, int table, int start) {
    double[] values = factors[table].values;
    int[] pattern = blocks.input(table).pattern();
    double scale = scales[table];
    for (int j = 0; j < product.length; j++) {
      product[j] = row[j] * (values[start + pattern[j]] * scale);
    }
  }

  /** All three arrays share one index, which lets the JIT compiler vectorise the loop. */
  private static void accumulate(
      double[] sum, double[] lead, double leadScale, double[] row, double scalar) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += (lead[j] * leadScale) * (row[j] * scalar);
    }
  }
}
