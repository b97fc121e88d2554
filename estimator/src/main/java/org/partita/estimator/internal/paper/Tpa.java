package org.partita.estimator.internal.paper;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.estimator.internal.problem.BetaGrid;

/**
 * TPA, the paper's Algorithm 2: points between {@code beta_min} and {@code beta_max} whose values
 * of ln Z form a Poisson process. The union of k runs is the paper's TPA(k).
 *
 * <p>It assumes independent samples and {@code H >= 0}. A run makes q + 1 oracle calls on average.
 * Source: Huber and Schott, "Random construction of interpolating sets for high-dimensional
 * integration", Journal of Applied Probability 51 (2014).
 */
final class Tpa {
  private Tpa() {}

  /**
   * Makes some runs side by side, so that the oracle can serve each step of all of them at once.
   *
   * @param energiesAt gives H of a fresh sample at each of some betas
   * @param points receives the points of all the runs
   */
  static void run(
      int runs,
      double betaMin,
      double betaMax,
      UnaryOperator<double[]> energiesAt,
      UniformRandomProvider random,
      DoubleConsumer points) {
    double[] betas = BetaGrid.repeated(betaMin, runs);
    while (betas.length > 0) {
      double[] energies = energiesAt.apply(betas);
      int unfinished = 0;
      for (int run = 0; run < betas.length; run++) {
        double next = step(betas[run], energies[run], random);
        if (next <= betaMax) {
          points.accept(next);
          betas[unfinished++] = next;
        }
      }
      betas = Arrays.copyOf(betas, unfinished);
    }
  }

  /** The paper's TPAstep: {@code beta - ln(U) / H(X)}, which is infinite if H(X) is 0. */
  private static double step(double beta, double energy, UniformRandomProvider random) {
    return beta - Math.log(1 - random.nextDouble()) / energy;
  }
}
