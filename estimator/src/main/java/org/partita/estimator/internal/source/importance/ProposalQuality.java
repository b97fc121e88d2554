package org.partita.estimator.internal.source.importance;

import org.partita.estimator.internal.confidence.LogMoments;
import org.partita.estimator.internal.confidence.Stakes;

/**
 * How good a proposal is, or is expected to be.
 *
 * @param spread see {@link LogMoments#spread}
 * @param gap how far its certain bound lies above ln Z
 * @param zeroLoss minus the log of the share of its draws that the model allows. Samples overshoot
 *     ln Z by this much.
 * @param weightNanos the counted work of one weight
 */
record ProposalQuality(double spread, double gap, double zeroLoss, double weightNanos) {
  /** Greater logs are planned for as this, so that their exponentials stay finite. */
  private static final double GREATEST_LOG = 300;

  double relativeVariance() {
    return Math.expm1(Math.min(spread, GREATEST_LOG));
  }

  double unboundedStake(double aim, double count) {
    return Stakes.unbounded(aim, relativeVariance(), count);
  }

  double boundedStake(double aim) {
    return Stakes.bounded(aim, relativeVariance(), Math.min(gap, GREATEST_LOG));
  }

  /** What a draw adds to the log capital of the lower end, or a sample to that of the upper one. */
  double growth(double aim) {
    return Stakes.growth(aim, relativeVariance());
  }

  /** What a draw adds to the log capital of the upper end. */
  double boundedGrowth(double aim) {
    double odds = boundedStake(aim) / Stakes.headroom(aim, Math.min(gap, GREATEST_LOG));
    return Math.max(
        odds * aim / 2, odds * aim - odds * odds * (relativeVariance() + aim * aim) / 2);
  }
}
