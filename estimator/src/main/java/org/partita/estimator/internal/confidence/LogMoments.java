package org.partita.estimator.internal.confidence;

import java.util.Arrays;
import org.partita.api.internal.LogMath;

/**
 * What planning needs to know of some weights. No bound depends on it.
 *
 * @param positive how many of the weights are above 0
 * @param meanLog the mean of their logs
 * @param scatter the sum of the squared differences of their logs from that mean
 * @param logSum the log of the sum of the weights
 * @param logSumOfSquares the log of the sum of their squares
 */
public record LogMoments(
    long count,
    long positive,
    double meanLog,
    double scatter,
    double logSum,
    double logSumOfSquares) {
  public static final LogMoments NONE = new LogMoments(0, 0, 0, 0, LogMath.ZERO, LogMath.ZERO);

  /** Beyond this spread, a few dozen weights seldom include the large ones that matter most. */
  private static final double WIDE = 0.7;

  public static LogMoments of(double... logs) {
    double[] finite = Arrays.stream(logs).filter(log -> log > LogMath.ZERO).toArray();
    double mean = Arrays.stream(finite).average().orElse(0);
    return new LogMoments(
        logs.length,
        finite.length,
        mean,
        Arrays.stream(finite).map(log -> (log - mean) * (log - mean)).sum(),
        LogMath.sum(finite),
        LogMath.sum(Arrays.stream(finite).map(log -> 2 * log).toArray()));
  }

  public LogMoments plus(LogMoments other) {
    long both = positive + other.positive;
    double share = both == 0 ? 0 : (double) other.positive / (double) both;
    double difference = other.meanLog - meanLog;
    return new LogMoments(
        count + other.count,
        both,
        meanLog + share * difference,
        scatter + other.scatter + difference * difference * share * (double) positive,
        LogMath.add(logSum, other.logSum),
        LogMath.add(logSumOfSquares, other.logSumOfSquares));
  }

  /** The log of the mean weight. */
  public double logMean() {
    return positive == 0 ? LogMath.ZERO : logSum - Math.log((double) count);
  }

  /** The standard error of {@link #logMean}, which is at most 1. */
  public double error() {
    return positive == 0 ? 1 : Math.sqrt(Math.expm1(seenSpread()) / (double) count);
  }

  /** Minus the log of the share of weights that are positive. */
  public double zeroLoss() {
    return count == 0 ? 0 : Math.log((double) count / (double) positive);
  }

  /**
   * An estimate of {@code ln E[W^2] - 2 ln E[W]}, which is the variance of ln W if that is normal.
   * A wide spread is estimated on that assumption.
   */
  public double spread() {
    if (positive < 2) {
      return Double.POSITIVE_INFINITY;
    }
    return isWide() ? Math.max(seenSpread(), logVariance() + zeroLoss()) : seenSpread();
  }

  /** The log of the weights' true mean. If they are widely spread, their own mean is too low. */
  public double estimate() {
    return isWide() ? Math.max(logMean(), meanLog + logVariance() / 2 - zeroLoss()) : logMean();
  }

  public boolean isWide() {
    return positive >= 2
        && seenSpread() - zeroLoss() > WIDE
        && seenSpread() > Math.log((double) count) / 5;
  }

  private double seenSpread() {
    return Math.max(0, Math.log((double) count) + logSumOfSquares - 2 * logSum);
  }

  private double logVariance() {
    return scatter / (double) (positive - 1);
  }
}
