package org.partita.elimination.internal.exact;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.Blocks;
import org.partita.elimination.internal.tables.LogProduct;

/** The law of a bucket's variable given the later ones, block by block. One thread uses it. */
final class ConditionalRows {
  /** Gives the bucket's product in a block, up to a factor for each column. */
  private final IntFunction<double[][]> products;

  private final double[] totals;

  private ConditionalRows(Blocks blocks, IntFunction<double[][]> products) {
    this.products = products;
    this.totals = new double[blocks.length()];
  }

  static ConditionalRows ofWeights(Blocks blocks, ScaledProduct product) {
    ScaledProduct.Terms terms = product.new Terms();
    double[][] rows = new double[blocks.values()][blocks.length()];
    return new ConditionalRows(
        blocks,
        block -> {
          terms.moveTo(block);
          for (int value = 0; value < rows.length; value++) {
            Arrays.fill(rows[value], 0);
            terms.add(value, rows[value]);
          }
          return rows;
        });
  }

  static ConditionalRows ofLogs(Blocks blocks, double[][] logs) {
    LogProduct product = new LogProduct(blocks, logs, new double[blocks.values()]);
    return new ConditionalRows(blocks, block -> relativeWeights(product.rows(block)));
  }

  private static double[][] relativeWeights(double[][] logs) {
    for (int j = 0; j < logs[0].length; j++) {
      double most = LogMath.ZERO;
      for (double[] row : logs) {
        most = Math.max(most, row[j]);
      }
      for (double[] row : logs) {
        row[j] = row[j] == LogMath.ZERO ? 0 : Math.exp(row[j] - most);
      }
    }
    return logs;
  }

  /**
   * A row of probabilities for each value. A column is all 0 if its assignment allows no value. The
   * caller may change the rows, and the next call overwrites them.
   */
  double[][] of(int block) {
    double[][] rows = products.apply(block);
    double[] totals = this.totals;
    Arrays.fill(totals, 0);
    for (double[] row : rows) {
      Rows.add(totals, row);
    }
    // No positive total is small enough for the added term to change it.
    for (int j = 0; j < totals.length; j++) {
      totals[j] = 1 / (totals[j] + Double.MIN_NORMAL);
    }
    for (double[] row : rows) {
      Rows.multiply(row, totals);
    }
    return rows;
  }
}
