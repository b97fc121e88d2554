package org.partita.estimator.internal.expectation;

import java.io.Serializable;
import java.util.List;
import org.partita.api.Chains;
import org.partita.api.Kernel;
import org.partita.estimator.internal.oracle.SamplerRef;

/**
 * How each drawn state is replaced by the average along a Markov chain that starts at it. The chain
 * keeps the distribution, so that changes no mean, and it lowers the variance.
 *
 * @param kernel the chain's sampler; empty if the state alone is read
 * @param reads how many states of the chain are read, the first included
 * @param spacing the sweeps between two reads
 */
record Averaging(List<SamplerRef> kernel, int reads, int spacing) implements Serializable {
  static final Averaging NONE = new Averaging(List.of(), 1, 0);

  /** The chains that are followed at once may keep this many totals in all. */
  private static final int MOST_TOTALS = 1 << 22;

  /**
   * Later reads gain little: the ends then narrow at the pace that the quantities' ranges allow.
   */
  private static final int MOST_READS = 32;

  private static final int MOST_SPACING = 1 << 12;
  private static final double READ_NANOS_PER_SITE = 1.5;

  /** How many of a kernel's lanes are used. It is even, so that replicas can be paired. */
  static int lanes(Quantities quantities) {
    return Math.max(2, Math.min(Chains.LANES, MOST_TOTALS / Math.max(1, quantities.size()) & ~1));
  }

  /** The counted nanoseconds of one sweep and of one read, for each chain in use. */
  record Costs(double sweep, double read) {
    static Costs of(Kernel kernel, Quantities quantities, int sites) {
      return new Costs(
          kernel.sweepCost() * Chains.LANES / lanes(quantities),
          20 + READ_NANOS_PER_SITE * sites + quantities.nanos());
    }

    /** Fewer sweeps between two reads would spend most of the work on reading. */
    int leastSpacing() {
      return (int) Math.ceil(read / sweep);
    }
  }

  /**
   * The averaging for states that cost so much to draw. If the chain turns out not to move, a run
   * takes at most three times as long as it would without it.
   *
   * @param gain the factor by which the pairs needed would fall if the quantities had no variance
   */
  static Averaging after(double drawNanos, double gain, SamplerRef kernel, Costs costs) {
    double step = costs.read + costs.leastSpacing() * costs.sweep;
    double best = Math.sqrt(gain * drawNanos / step);
    int reads = (int) Math.min(Math.min(best, MOST_READS), 1 + 2 * drawNanos / step);
    double spacing =
        Math.max(costs.leastSpacing(), Math.min(MOST_SPACING, drawNanos / 4 / reads / costs.sweep));
    return reads <= 1 ? NONE : new Averaging(List.of(kernel), reads, (int) spacing);
  }

  /** The averaging over a chain of about so many sweeps. */
  static Averaging over(double sweeps, SamplerRef kernel, Costs costs) {
    int steps = (int) Math.max(1, Math.min(8 * MOST_READS, sweeps / costs.leastSpacing()));
    return new Averaging(List.of(kernel), steps + 1, (int) Math.ceil(sweeps / steps));
  }

  double sweeps() {
    return (reads - 1.0) * spacing;
  }

  double nanos(Costs costs) {
    return reads * costs.read + sweeps() * costs.sweep;
  }
}
