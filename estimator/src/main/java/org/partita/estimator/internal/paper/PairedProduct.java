package org.partita.estimator.internal.paper;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Parameters;

/**
 * Kolmogorov's estimator of {@code q = ln Q = ln Z(beta_min) - ln Z(beta_max)}: the paper's
 * Algorithm 1 on the schedule of its Algorithm 4, and the median of a few such runs.
 *
 * <p>It assumes parameters that satisfy Theorem 5 or 7, and an oracle within the budget of Theorem
 * 8 at every beta. Q is then within a factor {@code 1 + epsilon} with the stated confidence. Each
 * run makes {@code mq(r + d) + 2r + k} oracle calls on average. Source: Kolmogorov, "A Faster
 * Approximation Algorithm for the Gibbs Partition Function" (COLT 2018).
 */
final class PairedProduct {
  private PairedProduct() {}

  /** The logs of the sums of the paper's two products W and V over some replicas. */
  record Sums(double logW, double logV) {}

  /** The sampling behind each step. It hides the batching, the checkpoint and the progress. */
  interface Sampling {
    /** The points of TPA(k). */
    double[] tpa(int run, long k);

    /** The sums over r independent {@link Replicas}. */
    Sums products(int run, double[] schedule, long r);

    UniformRandomProvider random(int run);
  }

  static double estimateQ(Parameters plan, double betaMin, double betaMax, Sampling sampling) {
    double[] estimates = new double[plan.runs()];
    for (int run = 0; run < plan.runs(); run++) {
      double[] points = sampling.tpa(run, plan.k());
      double[] schedule = TpaSchedule.of(points, plan.d(), betaMin, betaMax, sampling.random(run));
      Sums sums = sampling.products(run, schedule, plan.r());
      estimates[run] = sums.logV() - sums.logW();
    }
    Arrays.sort(estimates);
    return estimates[plan.runs() / 2];
  }
}
