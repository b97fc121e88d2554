package org.partita.benchmarks.soak;

import java.util.random.RandomGenerator;

/** How the sizes of a model's numbers relate to a random scale, and to beta. */
enum Magnitude {
  /** Most runs are of this kind, since sampled intervals give the coverage tests their power. */
  ORDINARY(65),
  /** Every weight is multiplied by the scale, and beta is divided by it. */
  RESCALED(7),
  /** Every weight is multiplied by the scale, and beta is ordinary. */
  EXTREME(5),
  /** Some weights have scales of their own. */
  MIXED(6),
  /** A large constant is added to energies or log counts. */
  OFFSET(7),
  /** Large terms of opposite signs leave an ordinary remainder. */
  CANCELLING(10);

  private final int share;

  Magnitude(int share) {
    this.share = share;
  }

  int share() {
    return share;
  }

  double drawScale(RandomGenerator random) {
    if (this == ORDINARY) {
      return 1;
    }
    // Rounding starts to show near 1e10, so over half of the scales lie above that.
    double leastExponent =
        random.nextBoolean() ? 10 : (this == OFFSET || this == CANCELLING ? 2 : -12);
    double scale = StrictMath.pow(10, random.nextDouble(leastExponent, 17));
    // Powers of two add exactly, so Partita may make no allowance for their rounding.
    return Draws.chance(random, 0.3) ? Math.scalb(1.0, Math.getExponent(scale)) : scale;
  }

  /** A model without weights can only be made extreme by its beta. */
  double betaUnit(double scale, boolean modelHasWeights) {
    if (!modelHasWeights) {
      return scale;
    }
    return this == RESCALED ? 1 / scale : 1;
  }
}
