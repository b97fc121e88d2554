package org.partita.estimator.internal.source.importance;

import java.util.Optional;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Proposals;
import org.partita.estimator.internal.confidence.LogMoments;

/**
 * One attempt at a proposal, and the weights that it has given.
 *
 * @param level 0 for the coarsest proposal; each level has a tenth of the tolerance of the last
 * @param draws the weights f/q of draws from the proposal
 * @param samples the weights q/f of samples from the model
 * @param spent the counted nanoseconds that went to those weights
 */
record ProposalStage(
    int level,
    boolean mixesPhases,
    ImportanceTasks.Built built,
    LogMoments draws,
    LogMoments samples,
    double spent) {
  private static final double ERRORS = 3;

  ProposalStage(int level, boolean mixesPhases, ImportanceTasks.Built built) {
    this(level, mixesPhases, built, LogMoments.NONE, LogMoments.NONE, 0);
  }

  boolean exists() {
    return built.obstacle().isEmpty();
  }

  boolean met(Proposals.Obstacle obstacle) {
    return built.obstacle().equals(Optional.of(obstacle));
  }

  ProposalStage withDraws(LogMoments more, double nanos) {
    return new ProposalStage(level, mixesPhases, built, draws.plus(more), samples, spent + nanos);
  }

  ProposalStage withSamples(LogMoments more, double nanos) {
    return new ProposalStage(level, mixesPhases, built, draws, samples.plus(more), spent + nanos);
  }

  /** A value that ln Z is unlikely to be below. */
  double leastLnZ() {
    return draws.logMean() - ERRORS * draws.error();
  }

  /**
   * How far the draws clearly fall short of ln Z, given a value that it is not below. They do if
   * the proposal misses a phase, however little they vary.
   */
  double deficit(double leastLnZ) {
    double bySamples =
        samples.positive() < 2 || samples.isWide()
            ? LogMath.ZERO
            : -samples.logMean() - ERRORS * samples.error() - draws.zeroLoss();
    return draws.positive() == 0
        ? Double.POSITIVE_INFINITY
        : Math.max(0, Math.max(leastLnZ, bySamples) - draws.logMean() - ERRORS * draws.error());
  }

  /** The greatest spread that the weights show; see {@link LogMoments#spread}. */
  double spread(double leastLnZ) {
    return Math.max(
        Math.max(draws.spread(), samples.positive() < 2 ? 0 : samples.spread()),
        2 * deficit(leastLnZ));
  }
}
