package org.partita.estimator.internal.paper;

import org.apache.commons.math3.distribution.GammaDistribution;
import org.partita.estimator.internal.problem.Ends;

/**
 * Estimates q from the number of points of TPA(k), which is Poisson with mean kq.
 *
 * <p>It assumes an oracle within {@code kappa / (k (qBound + 1))}. The interval is Garwood's exact
 * one for a Poisson mean. It takes about {@code (2 q / epsilon)^2} calls, so it suits small q only.
 */
final class PlainTpa {
  private PlainTpa() {}

  /** An interval that misses q with probability at most {@code delta}. */
  static Ends estimateQ(long count, long k, double delta) {
    double least = count == 0 ? 0 : gammaQuantile((double) count, delta / 2);
    double most = gammaQuantile(count + 1.0, 1 - delta / 2);
    return new Ends(least / (double) k, (double) count / (double) k, most / (double) k);
  }

  private static double gammaQuantile(double shape, double probability) {
    return new GammaDistribution(null, shape, 1).inverseCumulativeProbability(probability);
  }
}
