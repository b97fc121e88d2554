package org.partita.estimator.internal.problem;

import java.io.Serializable;
import org.partita.api.Relaxation;
import org.partita.api.internal.LogMath;

/** An estimate of a logarithm between two ends, which may be infinite. */
public record Ends(double low, double point, double high) implements Serializable {
  public static final Ends UNKNOWN =
      new Ends(Double.NEGATIVE_INFINITY, Double.NaN, Double.POSITIVE_INFINITY);

  public static Ends exactly(double value) {
    return new Ends(value, value, value);
  }

  /** Whether some point is within {@code ln(1 + epsilon)} of both ends. */
  public boolean meets(double epsilon) {
    return isWithin(Math.log1p(epsilon));
  }

  /** Whether some point is within a distance of both ends. */
  public boolean isWithin(double logTolerance) {
    return high == LogMath.ZERO || (low <= high && high - low <= 2 * logTolerance);
  }

  public Ends withPoint(double other) {
    return new Ends(low, other, high);
  }

  /** Halfway between the ends, or the only finite one. */
  public double middle() {
    return Double.isFinite(low) ? (Double.isFinite(high) ? low / 2 + high / 2 : low) : high;
  }

  /** Moves the point between the ends and, if they allow it, to within a distance of both. */
  public Ends centred(double logTolerance) {
    double reach = isWithin(logTolerance) ? logTolerance : Double.POSITIVE_INFINITY;
    double least = Double.isFinite(high) ? Math.max(low, high - reach) : low;
    double most = Double.isFinite(low) ? Math.min(high, low + reach) : high;
    return new Ends(low, Math.max(least, Math.min(most, point)), high);
  }

  /**
   * These ends for a stand-in, turned into ends for the sum under constraints that it exceeds by
   * {@code exp(-MARGIN)} least weights at most. That sum is 0, or at least its least weight.
   */
  public Ends underConstraints(double logLeastWeight) {
    if (logLeastWeight == LogMath.ZERO) {
      return this;
    }
    boolean none = high < logLeastWeight;
    double least = logLeastWeight - Relaxation.MARGIN / 2;
    return new Ends(
        none || low < least
            ? LogMath.ZERO
            : LogMath.subtract(low, logLeastWeight - Relaxation.MARGIN),
        none || point < least ? LogMath.ZERO : point,
        high);
  }

  /** These ends, clipped so that they do not extend beyond others. */
  public Ends within(Ends outer) {
    return new Ends(
        Math.min(outer.high, Math.max(outer.low, low)),
        point,
        Math.max(outer.low, Math.min(outer.high, high)));
  }
}
