package org.partita.estimator.internal;

import org.partita.api.internal.LogMath;

/** An estimate of a logarithm between two ends, which may be infinite. */
record Ends(double low, double point, double high) {
  static final Ends UNKNOWN =
      new Ends(Double.NEGATIVE_INFINITY, Double.NaN, Double.POSITIVE_INFINITY);

  static Ends exactly(double value) {
    return new Ends(value, value, value);
  }

  /** Whether some point is within {@code ln(1 + epsilon)} of both ends. */
  boolean meets(double epsilon) {
    return high == LogMath.ZERO || (low <= high && high - low <= 2 * Math.log1p(epsilon));
  }

  /**
   * Moves the point between the ends and, if they allow it, to within {@code ln(1 + epsilon)} of
   * both.
   */
  Ends centred(double epsilon) {
    double reach = meets(epsilon) ? Math.log1p(epsilon) : Double.POSITIVE_INFINITY;
    double least = Double.isFinite(high) ? Math.max(low, high - reach) : low;
    double most = Double.isFinite(low) ? Math.min(high, low + reach) : high;
    return new Ends(low, Math.max(least, Math.min(most, point)), high);
  }
}
