package org.partita.estimator.internal.expectation;

import org.partita.api.Mean;

/** A mean with its standard error and proven ends. */
public record MeanValue(double value, double stdError, double provenLow, double provenHigh)
    implements Mean {
  static MeanValue exactly(double value) {
    return new MeanValue(value, 0, value, value);
  }

  /** The mean of {@code offset + scale g}, if this is the mean of g. */
  MeanValue times(double scale, double offset) {
    double low = offset + scale * (scale < 0 ? provenHigh : provenLow);
    double high = offset + scale * (scale < 0 ? provenLow : provenHigh);
    return new MeanValue(offset + scale * value, Math.abs(scale) * stdError, low, high);
  }

  /** How far the further end lies from the estimate; NaN without an estimate. */
  double reach() {
    return Math.max(value - provenLow, provenHigh - value);
  }
}
