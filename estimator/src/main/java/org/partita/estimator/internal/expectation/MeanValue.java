package org.partita.estimator.internal.expectation;

import org.partita.api.Mean;
import org.partita.api.internal.Rounding;

/** A mean with its standard error and proven ends. */
public record MeanValue(double value, double stdError, double provenLow, double provenHigh)
    implements Mean {
  static MeanValue exactly(double value) {
    return new MeanValue(value, 0, value, value);
  }

  /**
   * The mean of {@code offset + scale g}, if this is the mean of g. Its ends allow for the
   * rounding.
   */
  MeanValue times(double scale, double offset) {
    double one = scale * (scale < 0 ? provenHigh : provenLow);
    double other = scale * (scale < 0 ? provenLow : provenHigh);
    return new MeanValue(
        offset + scale * value + 0.0,
        Math.abs(scale) * stdError,
        offset + one - Rounding.inSum(offset, one, one) + 0.0,
        offset + other + Rounding.inSum(offset, other, other));
  }

  /** The probability that an event does not happen, if this is that of the event. */
  MeanValue complement() {
    return new MeanValue(
        1 - value,
        stdError,
        Math.max(0, 1 - provenHigh - Rounding.UNIT),
        Math.min(1, 1 - provenLow + Rounding.UNIT));
  }

  /** How far the further end lies from the estimate; NaN without an estimate. */
  double reach() {
    return Math.max(value - provenLow, provenHigh - value);
  }
}
