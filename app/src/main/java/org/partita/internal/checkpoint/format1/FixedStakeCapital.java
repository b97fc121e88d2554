package org.partita.internal.checkpoint.format1;

import java.util.ArrayList;
import java.util.List;
import org.partita.api.internal.LogMath;

/**
 * The lower bound on the mean of some weights that Partita 0.1 got from a stake of 63/64 on each.
 */
final class FixedStakeCapital {
  private static final double LOG_HEDGE = -Math.log(64);
  private static final double LOG_STAKE = Math.log1p(-Math.exp(LOG_HEDGE));

  private final List<Double> logWeights = new ArrayList<>();
  private double logSum = LogMath.ZERO;
  private double largest = LogMath.ZERO;

  void add(double[] more) {
    for (double logWeight : more) {
      logWeights.add(logWeight);
      logSum = LogMath.add(logSum, logWeight);
      largest = Math.max(largest, logWeight);
    }
  }

  int count() {
    return logWeights.size();
  }

  double logMean() {
    return logSum - Math.log(count());
  }

  double largestMagnitude() {
    return logWeights.stream().mapToDouble(Math::abs).filter(Double::isFinite).max().orElse(0);
  }

  /**
   * The greatest log mean at which the log capital has reached a threshold, by Newton's method from
   * below.
   */
  double lowerBound(double logThreshold) {
    if (largest == LogMath.ZERO) {
      return LogMath.ZERO;
    }
    double bound = largest + LOG_STAKE + (count() - 1) * LOG_HEDGE - logThreshold;
    for (int iteration = 0; iteration < 50; iteration++) {
      double excess = -logThreshold;
      double slope = 0;
      for (double logWeight : logWeights) {
        double won = LOG_STAKE + logWeight - bound;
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
