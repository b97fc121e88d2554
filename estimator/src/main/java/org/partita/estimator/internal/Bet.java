package org.partita.estimator.internal;

import java.util.Arrays;
import org.partita.api.internal.LogMath;

/**
 * A lower bound on the common mean of non-negative weights that holds at all times at once.
 *
 * <p>Each weight must have that mean given the earlier ones. For the true mean mu, the product of
 * {@code h + (1 - h) W / mu} is then a non-negative martingale of mean 1, so it ever reaches {@code
 * e^a} with chance at most {@code e^-a}. The hedge h limits what one stuck group costs to {@code
 * ln(1/h)}. A bound takes a few passes over the weights. Source: Ville's inequality, as used by
 * Waudby-Smith and Ramdas, "Estimating means of bounded random variables by betting" (2024).
 */
final class Bet {
  private static final double LOG_HEDGE = -Math.log(64);
  private static final double LOG_STAKE = Math.log1p(-Math.exp(LOG_HEDGE));

  private double[] logWeights = new double[0];
  private int count;
  private double logSum = LogMath.ZERO;
  private double largest = LogMath.ZERO;

  void add(double[] more) {
    if (count + more.length > logWeights.length) {
      logWeights = Arrays.copyOf(logWeights, 2 * (count + more.length));
    }
    for (double logWeight : more) {
      logWeights[count++] = logWeight;
      logSum = LogMath.add(logSum, logWeight);
      largest = Math.max(largest, logWeight);
    }
  }

  int count() {
    return count;
  }

  /** The log of the plain mean. */
  double logMean() {
    return logSum - Math.log(count);
  }

  /** The greatest log mean at which the product has reached {@code e^a}. */
  double lowerBound(double a) {
    if (largest == LogMath.ZERO) {
      return LogMath.ZERO;
    }
    // The largest weight alone wins enough here. The log of the product is convex and falls with
    // the log mean, so Newton's steps never overshoot.
    double bound = largest + LOG_STAKE + (count - 1) * LOG_HEDGE - a;
    for (int iteration = 0; iteration < 50; iteration++) {
      double excess = -a;
      double slope = 0;
      for (int i = 0; i < count; i++) {
        double won = LOG_STAKE + logWeights[i] - bound;
        double factor = LogMath.add(LOG_HEDGE, won);
        excess += factor;
        slope += Math.exp(won - factor);
      }
      if (!(excess > 1e-9 * slope)) {
        break;
      }
      bound += excess / slope;
    }
    return bound;
  }
}
