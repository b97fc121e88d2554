package org.partita.elimination.internal.tables;

import java.util.Arrays;
import org.partita.api.internal.LogMath;

/**
 * A product of tables of logs, block by block. It is slower than scaled products, but cannot
 * underflow. One thread uses it.
 */
public final class LogProduct {
  /** A term this far below the greatest is less than one rounding of their sum. */
  private static final double LEAST_EXPONENT = -40;

  private final Blocks blocks;
  private final double[][] inputs;
  private final double[] valueLogs;
  private final int[] starts;
  private final double[][] rows;
  private final double[] most;
  private final double[] sums;

  /** {@code valueLogs} is one more factor, which depends on the summed variable alone. */
  public LogProduct(Blocks blocks, double[][] inputs, double[] valueLogs) {
    this.blocks = blocks;
    this.inputs = inputs;
    this.valueLogs = valueLogs;
    this.starts = new int[inputs.length];
    this.rows = new double[blocks.values()][blocks.length()];
    this.most = new double[blocks.length()];
    this.sums = new double[blocks.length()];
  }

  /**
   * The log of the product in a block, as one row for each value of the summed variable. The next
   * call overwrites it.
   */
  public double[][] rows(int block) {
    blocks.starts(block, starts);
    for (int value = 0; value < rows.length; value++) {
      double common = valueLogs[value];
      for (int t = 0; t < inputs.length; t++) {
        common += blocks.input(t).variesWithinBlocks() ? 0 : inputs[t][start(t, value)];
      }
      Arrays.fill(rows[value], common);
      for (int t = 0; t < inputs.length && common != LogMath.ZERO; t++) {
        if (blocks.input(t).variesWithinBlocks()) {
          add(rows[value], inputs[t], start(t, value), blocks.input(t).pattern());
        }
      }
    }
    return rows;
  }

  /** Where the latest block starts in an input, at a value of the summed variable. */
  public int start(int input, int value) {
    return starts[input] + value * blocks.input(input).valueStride();
  }

  private static void add(double[] row, double[] input, int start, int[] pattern) {
    for (int j = 0; j < row.length; j++) {
      row[j] += input[start + pattern[j]];
    }
  }

  /**
   * Writes a block of {@code (sum of product^(1 / rho))^rho}, as logs. With {@code rho = 1} that is
   * the plain sum.
   */
  public void powerSum(int block, double rho, double[] result) {
    rows(block);
    System.arraycopy(rows[0], 0, most, 0, most.length);
    for (int value = 1; value < rows.length; value++) {
      raise(most, rows[value]);
    }
    Arrays.fill(sums, 0);
    for (double[] row : rows) {
      addPowers(sums, row, most, 1 / rho);
    }
    int first = block * most.length;
    for (int j = 0; j < most.length; j++) {
      result[first + j] = sums[j] > 1 ? most[j] + rho * Math.log(sums[j]) : most[j];
    }
  }

  private static void raise(double[] most, double[] row) {
    for (int j = 0; j < most.length; j++) {
      most[j] = Math.max(most[j], row[j]);
    }
  }

  /** Where every term is zero the exponent is NaN, and nothing is added. */
  private static void addPowers(double[] sums, double[] row, double[] most, double power) {
    for (int j = 0; j < sums.length; j++) {
      double exponent = (row[j] - most[j]) * power;
      if (exponent > LEAST_EXPONENT) {
        sums[j] += NegativeExp.of(exponent);
      }
    }
  }
}
