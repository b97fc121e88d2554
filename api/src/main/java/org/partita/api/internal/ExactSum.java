package org.partita.api.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A sum of doubles that loses no digit, however its terms cancel.
 *
 * <p>It keeps the sum as a few doubles whose digits do not overlap. An addition takes constant time
 * in practice. A sum that overflows is not finite. Source: Shewchuk, "Adaptive precision
 * floating-point arithmetic and fast robust geometric predicates" (1997).
 */
public final class ExactSum {
  /** A plain sum is as good as the exact one if it is within this share of it, or of 1. */
  private static final double HARMLESS_ERROR = 1e-11;

  /** In order of increasing size. */
  private double[] parts = new double[2];

  private int count;

  public static ExactSum of(double... terms) {
    ExactSum sum = new ExactSum();
    for (double term : terms) {
      sum.add(term);
    }
    return sum;
  }

  public static ExactSum of(DoubleStream terms) {
    ExactSum sum = new ExactSum();
    terms.forEachOrdered(sum::add);
    return sum;
  }

  public void add(double term) {
    double carry = term;
    int kept = 0;
    for (int i = 0; i < count && Double.isFinite(carry); i++) {
      double sum = carry + parts[i];
      double share = sum - carry;
      double lost = (carry - (sum - share)) + (parts[i] - share);
      if (lost != 0) {
        parts[kept++] = lost;
      }
      carry = sum;
    }
    count = Double.isFinite(carry) ? kept : 0;
    parts = count == parts.length ? Arrays.copyOf(parts, 2 * count) : parts;
    parts[count++] = carry;
  }

  /** A new sum: this one and some more terms. */
  public ExactSum plus(DoubleStream terms) {
    return of(DoubleStream.concat(Arrays.stream(parts, 0, count), terms));
  }

  /** The sum, to within one unit in the last place. It is 0 only if the sum is exactly 0. */
  public double value() {
    double sum = 0;
    for (int i = count - 1; i >= 0; i--) {
      sum += parts[i];
    }
    return sum;
  }

  /** How far a number is from the sum. */
  public double distanceTo(double number) {
    return Math.abs(plus(DoubleStream.of(-number)).value());
  }

  /**
   * A plainly rounded sum of the same terms, unless cancellation has spoilt it. Checkpoints know a
   * model by the digits of such sums, so those digits are kept wherever they are good.
   */
  public double orPlain(double plain) {
    double exact = value();
    return distanceTo(plain) <= HARMLESS_ERROR * Math.max(1, Math.abs(exact)) ? plain : exact;
  }
}
