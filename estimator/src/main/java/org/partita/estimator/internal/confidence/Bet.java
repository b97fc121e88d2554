package org.partita.estimator.internal.confidence;

import java.io.Serializable;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;

/**
 * The terms on which some weights will enter a capital. They are fixed before the weights are
 * drawn, and that is what makes the bounds valid.
 *
 * @param basis what the claim about the weights' mean rests on
 * @param stake the share of the capital that is put on each weight, from 0 to below 1
 * @param allowance the most by which the log of the weights' mean can be off, in the unsafe
 *     direction
 * @param logBound for a {@code BOUNDED} bet, the log of the bound U on each weight
 * @param series a source's unproven weights of a later series replace those of an earlier one
 */
public record Bet(
    Bet.Kind kind, Guarantee basis, double stake, double allowance, double logBound, int series)
    implements Serializable {
  /** What is known about a weight W, given all earlier weights. */
  public enum Kind {
    /** The mean of W is at most Z. */
    DIRECT(End.LOWER),

    /** The mean of W is at most 1 / Z. */
    RECIPROCAL(End.UPPER),

    /** W is at most U, and its mean is at least Z. */
    BOUNDED(End.UPPER);

    public final End end;

    Kind(End end) {
      this.end = end;
    }
  }

  public Bet {
    if (!(stake >= 0 && stake < 1 && allowance >= 0)) {
      throw new IllegalArgumentException("not a bet: stake " + stake + ", allowance " + allowance);
    }
  }

  /** The log of the factor by which a weight multiplies the capital at a trial value of ln Z. */
  double logFactor(double logWeight, double lnZ) {
    return switch (kind) {
      case DIRECT -> logStaked(logWeight - lnZ - allowance);
      case RECIPROCAL -> logStaked(logWeight + lnZ - allowance);
      case BOUNDED -> {
        double trial = lnZ - logBound - allowance;
        yield trial >= 0
            ? Double.POSITIVE_INFINITY
            : Math.log1p(
                stake * (Math.exp(trial) - Math.exp(logWeight - logBound)) / -Math.expm1(trial));
      }
    };
  }

  /** {@code ln(1 - s + s x)}, from {@code ln x}. */
  private double logStaked(double logRatio) {
    return logRatio < 30
        ? Math.log1p(stake * Math.expm1(logRatio))
        : LogMath.add(Math.log1p(-stake), Math.log(stake) + logRatio);
  }
}
