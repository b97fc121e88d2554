package org.partita.estimator.internal.paper;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * The conditions of Theorems 5 and 7 in Kolmogorov, "A Faster Approximation Algorithm for the Gibbs
 * Partition Function" (COLT 2018).
 */
public final class Theorems {
  private Theorems() {}

  /** The paper's {@code eps~ = 1 - (1 + eps)^(-1/2)}, squared. */
  public static double tildeSquared(double epsilon) {
    return Math.pow(Math.expm1(-Math.log1p(epsilon) / 2), 2);
  }

  /**
   * {@code tau_rho(d)}, the least value of {@code tau + Gamma(d + 2, tau d) / ((1 - rho) d d!)}.
   * Any tau would give a valid bound.
   */
  static double tau(int d, double rho) {
    double best = bestTau(d, rho);
    return best + (d + 1.0) / d * Gamma.regularizedGammaQ(d + 2.0, best * d) / (1 - rho);
  }

  /**
   * Where the derivative vanishes: {@code x^(d+1) exp(-x) = (1 - rho) d!} for {@code x = tau d}.
   */
  static double bestTau(int d, double rho) {
    double constant = Math.log1p(-rho) + Gamma.logGamma(d + 1.0);
    UnivariateFunction excess = x -> (d + 1) * Math.log(x) - x - constant;
    return excess.value(d + 1.0) <= 0
        ? 1
        : new BrentSolver().solve(200, excess, d + 1.0, 4.0 * d + 200) / d;
  }

  /**
   * The least m of Theorem 5, where {@code logRatio} bounds the log of the ratio of the mean
   * energies at the two ends.
   */
  static double leastM(double tau, double logRatio, double gamma, long r, double tildeSquared) {
    return tau * logRatio / (2 * Math.log1p(gamma * r * tildeSquared / 2));
  }

  /** The least m of Theorem 7, which allows energy 0; infinite if lambda is too large for r. */
  static double leastMWithZero(
      double tau, double n, double lambda, double gamma, long r, double tildeSquared) {
    double room = Math.log1p(gamma * r * tildeSquared / 2) + Math.log1p(-lambda);
    return room > 0
        ? tau * (2 + Math.log(Math.max(n, lambda) / lambda)) / (2 * room)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * The chance that at least half of an odd number of runs fail, which the median needs in order to
   * fail.
   */
  static double medianFailure(int runs, double failure) {
    return Beta.regularizedBeta(failure, (runs + 1) / 2.0, (runs + 1) / 2.0);
  }
}
