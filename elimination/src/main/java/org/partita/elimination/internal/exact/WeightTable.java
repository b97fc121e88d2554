package org.partita.elimination.internal.exact;

import java.util.Arrays;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.tables.Constant;
import org.partita.elimination.internal.tables.LogTable;

/**
 * A table of the exact solver. It holds plain weights where their range allows, and logs otherwise.
 * Scaling it moves a factor into the network's {@link Constant}.
 */
final class WeightTable {
  static final double LN_2 = Math.log(2);

  /** The widest range of plain weights, in powers of two. Doubles span about 2040. */
  static final int WIDEST = 1450;

  /** Where the greatest weight of a wide table is put, in powers of two. */
  static final int CENTRE = 470;

  final int[] scope;
  final int size;

  /** May be longer than {@link #size}, if it is being reused. */
  final double[] values;

  boolean isLog;

  /** Every positive plain weight lies between these two powers of two. */
  int low;

  int high;

  WeightTable(int[] scope, int size, double[] values) {
    this.scope = scope;
    this.size = size;
    this.values = values;
  }

  static WeightTable of(LogTable table, Constant constant) {
    WeightTable factor = new WeightTable(table.scope(), table.logs().length, table.logs().clone());
    factor.settleLogs(constant);
    return factor;
  }

  int range() {
    return high - low;
  }

  /**
   * Takes the values as logs, moves the greatest into the constant, and turns them into plain
   * weights if they fit.
   */
  void settleLogs(Constant constant) {
    double most = LogMath.ZERO;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, values[i]);
      least = values[i] == LogMath.ZERO ? least : Math.min(least, values[i]);
    }
    constant.multiply(most);
    if (constant.isZero()) {
      return;
    }
    constant.countRoundings(2, most - least);
    isLog = most - least > (WIDEST - 3) * LN_2;
    int lift = isLog || most - least < CENTRE ? 0 : CENTRE;
    for (int i = 0; i < size; i++) {
      values[i] = isLog ? values[i] - most : Math.exp(values[i] - most + lift * LN_2);
    }
    constant.countRoundings(4, lift * LN_2);
    constant.multiply(-lift * LN_2);
    high = lift + 1;
    low = isLog ? 0 : lift - (int) ((most - least) / LN_2) - 2;
  }

  /**
   * Turns plain weights into logs that are at most 0, and returns the power of two that was taken
   * out.
   */
  int toLogs(Constant constant) {
    if (isLog) {
      return 0;
    }
    for (int i = 0; i < size; i++) {
      values[i] = Math.log(values[i]) - high * LN_2;
    }
    constant.countRoundings(6, WIDEST);
    isLog = true;
    return high;
  }

  /** Replaces the bounds on plain weights by the true ones. They drift apart with each product. */
  void measure(Parallel parallel) {
    int pieces = (size - 1) / TableArithmetic.PIECE_ENTRIES + 1;
    long[] least = new long[pieces];
    long[] most = new long[pieces];
    parallel.forEach(
        pieces,
        piece -> {
          long smallest = Long.MAX_VALUE;
          long greatest = 0;
          int end = (int) Math.min(size, (piece + 1L) * TableArithmetic.PIECE_ENTRIES);
          // The bits of non-negative doubles are in the same order as their values.
          for (int i = piece * TableArithmetic.PIECE_ENTRIES; i < end; i++) {
            long bits = Double.doubleToRawLongBits(values[i]);
            greatest = Math.max(greatest, bits);
            smallest = Math.min(smallest, (bits - 1) & Long.MAX_VALUE);
          }
          least[piece] = smallest;
          most[piece] = greatest;
        });
    long greatest = Arrays.stream(most).max().orElseThrow();
    high = greatest == 0 ? 0 : Math.getExponent(Double.longBitsToDouble(greatest)) + 1;
    low =
        greatest == 0
            ? 0
            : Math.getExponent(
                Double.longBitsToDouble(Arrays.stream(least).min().orElseThrow() + 1));
  }
}
