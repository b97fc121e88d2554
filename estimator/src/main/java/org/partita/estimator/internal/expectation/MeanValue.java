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
    double one = product(scale, scale < 0 ? provenHigh : provenLow);
    double other = product(scale, scale < 0 ? provenLow : provenHigh);
    return new MeanValue(
        offset + product(scale, value) + 0.0,
        product(Math.abs(scale), stdError),
        Math.min(Double.MAX_VALUE, offset + one) - Rounding.inSum(offset) - inProduct(one) + 0.0,
        Math.max(-Double.MAX_VALUE, offset + other) + Rounding.inSum(offset) + inProduct(other));
  }

  /** The probability that an event does not happen, if this is that of the event. */
  MeanValue complement() {
    return new MeanValue(
        1 - value,
        stdError,
        Math.max(0, 1 - provenHigh - Rounding.UNIT),
        Math.min(1, 1 - provenLow + Rounding.UNIT));
  }

  /** A scale may have overflowed, and 0 stays 0. */
  private static double product(double scale, double number) {
    return number == 0 ? 0 : scale * number;
  }

  /** Covers the roundings of a scale that is itself a product of a few numbers. */
  private static double inProduct(double product) {
    return 16 * Rounding.UNIT * Math.min(Double.MAX_VALUE, Math.abs(product));
  }

  /** Whether the ends are close enough for an exact value. */
  boolean isSharp() {
    return reach() <= Rounding.NOTABLE * Math.max(1, Math.abs(value));
  }

  /** How far the further end lies from the estimate; NaN without an estimate. */
  double reach() {
    return Math.max(value - provenLow, provenHigh - value);
  }
}
