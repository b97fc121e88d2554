package org.partita.samplers.internal.singlesite;

import java.util.stream.IntStream;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;

/**
 * How a single site is updated. For a two-state site each rule is a chance of flipping, and each is
 * reversible.
 */
public enum UpdateRule {
  /** Draws the site from its conditional law. */
  GLAUBER(1),
  /** Proposes any value, the current one included, which keeps a scan ergodic at beta = 0. */
  METROPOLIS(2),
  /** Proposes the flip with a chance that grows from 1/2 at beta = 0 to nearly 1. */
  EAGER_METROPOLIS(0.5);

  private static final double MAX_PROPOSAL_PROBABILITY = 0.98;

  final double inertia;

  UpdateRule(double inertia) {
    this.inertia = inertia;
  }

  /**
   * The chance of attempting a flip, where {@code coupling} is beta times a typical site's reach.
   */
  double proposalProbability(double coupling) {
    return switch (this) {
      case GLAUBER -> 1;
      case METROPOLIS -> 0.5;
      case EAGER_METROPOLIS ->
          Math.min(MAX_PROPOSAL_PROBABILITY, 1 - Math.exp(-Math.abs(coupling)) / 2);
    };
  }

  /** The chance that an attempt succeeds, where {@code rise} is beta times the change of energy. */
  double acceptanceProbability(double betaDeltaH) {
    return this == GLAUBER
        ? LogMath.logistic(-betaDeltaH)
        : betaDeltaH <= 0 ? 1 : Math.exp(-betaDeltaH);
  }

  static double typicalReach(SpinSystem model) {
    return IntStream.range(0, model.sites()).mapToDouble(model::reach).average().orElse(0);
  }
}
