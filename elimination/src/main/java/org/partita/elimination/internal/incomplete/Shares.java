package org.partita.elimination.internal.incomplete;

import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.NegativeExp;

/**
 * Turns log weights into whole shares of {@link #TOTAL}, so that the chance of a draw is known
 * exactly. A row holds the running sums of the shares, from 0 to the total.
 *
 * <p>Every allowed value gets a share, and at least its due less {@link #shortfall}. If no value is
 * allowed, the first gets all.
 */
final class Shares {
  static final int BITS = 30;
  static final int TOTAL = 1 << BITS;

  private Shares() {}

  /** The most by which the log of a value's chance lies below the log of its due. */
  static double shortfall(int states) {
    return (2.0 * states + 2) / (TOTAL - 2.0 * states);
  }

  /** Writes the row for some log weights, which are overwritten. */
  static void write(double[] logs, int from, int states, int[] rows, int row) {
    int best = from;
    for (int i = from + 1; i < from + states; i++) {
      best = logs[i] > logs[best] ? i : best;
    }
    double most = logs[best];
    double total = 0;
    for (int i = from; i < from + states; i++) {
      logs[i] = logs[i] == LogMath.ZERO ? 0 : NegativeExp.of(Math.max(-64, logs[i] - most));
      total += logs[i];
    }
    double scale = total == 0 ? 0 : (TOTAL - 2.0 * states) / total;
    int sum = 0;
    rows[row] = 0;
    for (int x = 0; x < states; x++) {
      sum += logs[from + x] == 0 ? 0 : (int) (logs[from + x] * scale) + 1;
      rows[row + x + 1] = sum;
    }
    for (int x = best - from; x < states; x++) {
      rows[row + x + 1] += TOTAL - sum;
    }
  }

  /**
   * The share of the first of two values.
   *
   * @param odds the log weight of the second less that of the first; NaN if neither is allowed
   */
  static int ofFirst(double odds) {
    double size = Math.abs(odds);
    if (!(size < Double.POSITIVE_INFINITY)) {
      return odds > 0 ? 0 : TOTAL;
    }
    double weight = NegativeExp.of(size < 64 ? -size : -64);
    int lesser = (int) (TOTAL * weight / (1 + weight)) + 1;
    // Without a branch, since the sign is as good as random.
    int isNegative = (int) (Double.doubleToRawLongBits(odds) >> 63);
    return lesser + (isNegative & (TOTAL - 2 * lesser));
  }
}
