package org.partita.samplers.internal.singlesite;

import java.util.stream.IntStream;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;

/**
 * How a single site is updated. At a two-state site, every rule proposes a flip with some
 * probability and then accepts it with another. Every rule is reversible.
 */
public enum UpdateRule {
  /** Draws the site from its conditional distribution; also called the heat bath. */
  GLAUBER(1),

  /** Proposes any value, the current one included, which keeps a scan ergodic at beta = 0. */
  METROPOLIS(2),

  /** Proposes a change with a probability that grows from 1/2 at beta = 0 to nearly 1. */
  EAGER_METROPOLIS(0.5);

  private static final double MAX_PROPOSAL_PROBABILITY = 0.98;

  final double inertia;

  UpdateRule(double inertia) {
    this.inertia = inertia;
  }

  /**
   * The probability of proposing a flip, where {@code coupling} is beta times {@link
   * #typicalReach}.
   */
  double proposalProbability(double coupling) {
    return switch (this) {
      case GLAUBER -> 1;
      case METROPOLIS -> 0.5;
      case EAGER_METROPOLIS ->
          Math.min(MAX_PROPOSAL_PROBABILITY, 1 - Math.exp(-Math.abs(coupling)) / 2);
    };
  }

  /**
   * The probability of proposing a flip in a packing, whose constraints keep even an eager scan
   * from repeating itself.
   */
  double packingProposalProbability() {
    return proposalProbability(Double.POSITIVE_INFINITY);
  }

  /** The probability of accepting a proposal, given beta times its change of energy. */
  double acceptanceProbability(double betaDeltaH) {
    return this == GLAUBER
        ? LogMath.logistic(-betaDeltaH)
        : betaDeltaH <= 0 ? 1 : Math.exp(-betaDeltaH);
  }

  /** Beta times a change of energy. A forbidden value stays forbidden at beta = 0 and below. */
  static double betaDeltaH(double beta, double change) {
    return change == Double.POSITIVE_INFINITY ? change : beta * change;
  }

  /** The most that a change at one site can alter the energy, averaged over the sites. */
  static double typicalReach(SpinSystem model) {
    return IntStream.range(0, model.sites()).mapToDouble(model::reach).average().orElse(0);
  }
}
