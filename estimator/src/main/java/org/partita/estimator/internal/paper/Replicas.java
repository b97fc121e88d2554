package org.partita.estimator.internal.paper;

import java.util.Arrays;
import org.partita.api.internal.LogMath;

/**
 * Independent copies of the paper's two products along a schedule. With a sample {@code X_i} at
 * each {@code beta_i}, and half-steps {@code h_i = (beta_(i+1) - beta_i) / 2},
 *
 * <pre>W = prod exp(-h_i H(X_i)),    V = prod exp(h_i H(X_(i+1))).</pre>
 *
 * <p>Then {@code E[V] / E[W] = Z(beta_0) / Z(beta_l)}.
 */
final class Replicas {
  private final double[] schedule;
  private final LogProducts w;
  private final LogProducts v;

  Replicas(double[] schedule, int count) {
    this.schedule = schedule;
    this.w = new LogProducts(count);
    this.v = new LogProducts(count);
  }

  /** Multiplies V by its factor for the step that ends at {@code beta_i}. */
  void arrive(int i, double[] energies) {
    v.multiply((schedule[i] - schedule[Math.max(0, i - 1)]) / 2, energies);
  }

  /** Multiplies W by its factor for the step that starts at {@code beta_i}. */
  void depart(int i, double[] energies) {
    w.multiply((schedule[i] - schedule[Math.min(schedule.length - 1, i + 1)]) / 2, energies);
  }

  /** The sums over the replicas from one index up to another. */
  PairedProduct.Sums sums(int from, int to) {
    return new PairedProduct.Sums(
        LogMath.sum(Arrays.copyOfRange(w.logs, from, to)),
        LogMath.sum(Arrays.copyOfRange(v.logs, from, to)));
  }

  /** Kahan's summation, so that the rounding error does not grow with the schedule's length. */
  private static final class LogProducts {
    private final double[] logs;
    private final double[] excess;

    LogProducts(int count) {
      logs = new double[count];
      excess = new double[count];
    }

    void multiply(double exponent, double[] energies) {
      for (int i = 0; i < logs.length; i++) {
        double term = exponent * energies[i] - excess[i];
        double sum = logs[i] + term;
        excess[i] = (sum - logs[i]) - term;
        logs[i] = sum;
      }
    }
  }
}
