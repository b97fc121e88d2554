package org.partita.estimator.internal.paper;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.Chains;
import org.partita.api.RefusalException;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.problem.Settings;

/**
 * Parameters of the paired product that satisfy the paper's theorems: the paper's own, or the
 * cheapest that a search finds.
 */
record PairedProductParameters(int d, long k, long r, int runs) {
  /** A call by TPA runs for the slowest beta of its batch, and sets up its own coins. */
  private static final double TPA_CALL_COST = 2;

  /** Eight batches, so that several cores have work. */
  private static final int LEAST_TUNED_R = 8 * Chains.LANES;

  private static final int PAPER_D = 64;
  private static final double PAPER_GAMMA = 0.24;
  private static final double PAPER_SUCCESS = 0.75;
  private static final double PAPER_LAMBDA = Math.exp(-7);
  private static final double PAPER_M = 3.6;

  double m() {
    return (double) k / d;
  }

  /** The expected oracle calls of all the runs. */
  double calls(double q) {
    return runs * (m() * q * (r + d) + 2.0 * r + k);
  }

  /** The expected cost, in calls made in batches at one beta. */
  double cost(double q) {
    return calls(q) + (TPA_CALL_COST - 1) * runs * k * (q + 1);
  }

  /** The paper's budget for one call. */
  double paperBudget(double q, double kappa) {
    return kappa / (m() * q * (r + d) + 3.0 * r + 1);
  }

  /** The budget that also counts the call by which each of the k TPA runs overshoots. */
  double enforcedBudget(double q, double kappa) {
    return kappa / (m() * q * (r + d) + 3.0 * r + k);
  }

  static PairedProductParameters choose(
      ScaledEnergy energy, double epsilon, Settings.Accuracy accuracy, Settings.Tuning tuning) {
    return tuning.paper()
        ? paper(energy, epsilon, accuracy, tuning)
        : tuned(energy, epsilon, accuracy, tuning);
  }

  private static PairedProductParameters paper(
      ScaledEnergy energy, double epsilon, Settings.Accuracy accuracy, Settings.Tuning tuning) {
    double tildeSquared = Theorems.tildeSquared(epsilon);
    int d = tuning.d().orElse(PAPER_D);
    long r = tuning.r().isPresent() ? tuning.r().getAsInt() : (long) Math.ceil(2 / tildeSquared);
    double tau = Theorems.tau(d, PAPER_SUCCESS / (1 - PAPER_GAMMA));
    double logN = Math.log(energy.n());
    boolean positive = energy.lift() > 0;
    double least =
        positive
            ? Theorems.leastM(tau, logN, PAPER_GAMMA, r, tildeSquared)
            : Theorems.leastMWithZero(tau, energy.n(), PAPER_LAMBDA, PAPER_GAMMA, r, tildeSquared);
    double m = tuning.m().orElse(Math.max(least, PAPER_M * (positive ? logN : 9 + logN)));
    if (!(m >= least && Double.isFinite(m))) {
      throw tooSmall(least);
    }
    double failure = 1 - PAPER_SUCCESS + accuracy.kappa();
    if (failure >= 0.49) {
      throw new RefusalException("The paper's parameters need a kappa below 0.24.");
    }
    int runs = 1;
    while (Theorems.medianFailure(runs, failure) > 1 - accuracy.confidence()) {
      runs += 2;
    }
    return new PairedProductParameters(d, wholeK(m, d), r, runs);
  }

  /**
   * One run succeeds with chance {@code rho (1 - gamma) - kappa}; the search shares what each
   * number of runs can afford between rho and gamma.
   */
  private static PairedProductParameters tuned(
      ScaledEnergy energy, double epsilon, Settings.Accuracy accuracy, Settings.Tuning tuning) {
    double tildeSquared = Theorems.tildeSquared(epsilon);
    double allowed = 1 - accuracy.confidence();
    int[] ds =
        tuning.d().isPresent()
            ? new int[] {tuning.d().getAsInt()}
            : IntStream.rangeClosed(2, 10).map(power -> 1 << power).toArray();
    PairedProductParameters best = null;
    double leastM = Double.POSITIVE_INFINITY;
    for (int runs = 1; runs <= 2 - 2 * Math.log(allowed); runs += 2) {
      double failure = affordableFailure(runs, allowed) - accuracy.kappa();
      for (double gammaShare : failure > 0 ? new double[] {0.8, 0.9, 0.95, 0.98} : new double[0]) {
        double gamma = gammaShare * failure;
        for (int d : ds) {
          double tau = Theorems.tau(d, (1 - failure) / (1 - gamma));
          for (long r : replicaCounts(tuning, 8 / (gamma * tildeSquared))) {
            double least = leastM(energy, tau, gamma, r, tildeSquared);
            leastM = Math.min(leastM, least);
            PairedProductParameters candidate =
                new PairedProductParameters(d, wholeK(tuning.m().orElse(least), d), r, runs);
            if (candidate.m() >= least
                && (best == null || candidate.cost(energy.qBound()) < best.cost(energy.qBound()))) {
              best = candidate;
            }
          }
        }
      }
    }
    if (best == null) {
      throw tooSmall(leastM);
    }
    return best;
  }

  private static long[] replicaCounts(Settings.Tuning tuning, double most) {
    return tuning.r().isPresent()
        ? new long[] {tuning.r().getAsInt()}
        : DoubleStream.iterate(
                Math.max(LEAST_TUNED_R, most / 4096),
                r -> r <= Math.max(most, LEAST_TUNED_R),
                r -> r * 1.4)
            .mapToLong(r -> Chains.LANES * Math.round(Math.min(r, 1e17) / Chains.LANES))
            .toArray();
  }

  /** The better of the two theorems. */
  private static double leastM(
      ScaledEnergy energy, double tau, double gamma, long r, double tildeSquared) {
    double least =
        energy.leastMean() > 0
            ? Theorems.leastM(
                tau, Math.log(energy.mostMean() / energy.leastMean()), gamma, r, tildeSquared)
            : Double.POSITIVE_INFINITY;
    // A lambda of a tenth or so of the allowed variance is close to the best.
    double lambda = Math.min(0.1, gamma * r * tildeSquared / 2 / 12);
    return energy.lift() > 0
        ? least
        : Math.min(
            least, Theorems.leastMWithZero(tau, energy.mostMean(), lambda, gamma, r, tildeSquared));
  }

  /**
   * The greatest chance of failure in each run for which the median is good enough, rounded down.
   */
  private static double affordableFailure(int runs, double allowed) {
    double low = 0;
    double high = 1;
    for (int i = 0; i < 60; i++) {
      double middle = (low + high) / 2;
      if (Theorems.medianFailure(runs, middle) <= allowed) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static long wholeK(double m, int d) {
    return Math.max(1, (long) Math.ceil(m * d));
  }

  private static RefusalException tooSmall(double leastM) {
    return new RefusalException(
        "These values of d, m and r do not satisfy the paper's theorems. "
            + (Double.isFinite(leastM)
                ? "Set m to at least " + Numbers.rounded(leastM * 1.001, 4) + ", or leave it unset."
                : "Raise r, or leave it unset."));
  }
}
