package org.partita.benchmarks.soak;

import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.partita.Partita;

/** The inverse temperature of a run, and the other one if it asks for a ratio. */
record Betas(double beta, OptionalDouble fromBeta) {
  /** Finite betas are of the order of {@code unit}. */
  static Betas draw(RandomGenerator random, ModelFamily family, double unit) {
    double beta = one(random, family, unit);
    return new Betas(
        beta,
        Draws.chance(random, 0.15)
            ? OptionalDouble.of(one(random, family, unit))
            : OptionalDouble.empty());
  }

  private static double one(RandomGenerator random, ModelFamily family, double unit) {
    double sign = Draws.chance(random, 0.25) ? -1 : 1;
    // Proper colourings are counted at infinity, and independent sets and matchings at 0.
    if (Draws.chance(random, family == ModelFamily.COLORINGS ? 0.3 : 0.04)) {
      return sign * Double.POSITIVE_INFINITY;
    }
    if (Draws.chance(random, family.hasWeights() ? 0.03 : 0.15)) {
      return 0;
    }
    return sign * unit * (Draws.chance(random, 0.15) ? 1 : random.nextDouble(0.05, 1.5));
  }

  Partita applyTo(Partita run) {
    return fromBeta.isPresent()
        ? run.beta(beta).set("from-beta", fromBeta.getAsDouble())
        : run.beta(beta);
  }

  @Override
  public String toString() {
    return "beta " + beta + (fromBeta.isPresent() ? " from " + fromBeta.getAsDouble() : "");
  }
}
