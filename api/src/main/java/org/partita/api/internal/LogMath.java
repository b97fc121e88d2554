package org.partita.api.internal;

/** Arithmetic on the logarithms of non-negative numbers. */
public final class LogMath {
  /** The logarithm of zero. */
  public static final double ZERO = Double.NEGATIVE_INFINITY;

  private LogMath() {}

  /** {@code ln(e^a + e^b)}. */
  public static double add(double a, double b) {
    double most = Math.max(a, b);
    return Double.isInfinite(most) ? most : most + Math.log1p(Math.exp(Math.min(a, b) - most));
  }

  /** {@code ln(e^a - e^b)}, or {@link #ZERO} if that difference is not positive. */
  public static double subtract(double a, double b) {
    return a > b ? a + Math.log1p(-Math.exp(b - a)) : ZERO;
  }

  /** The log of the sum of the exponentials. */
  public static double sum(double[] logs) {
    double most = ZERO;
    for (double log : logs) {
      most = Math.max(most, log);
    }
    if (Double.isInfinite(most)) {
      return most;
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - most);
    }
    return most + Math.log(sum);
  }

  /** The log of the mean of the exponentials. */
  public static double mean(double[] logs) {
    return sum(logs) - Math.log(logs.length);
  }

  /** {@code 1 / (1 + e^-x)}. */
  public static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  /** {@code 1 - e^-x}. */
  public static double saturation(double x) {
    return -Math.expm1(-x);
  }
}
