package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.function.Supplier;
import org.partita.api.Interval;
import org.partita.api.MixingBound;
import org.partita.api.internal.Cancellation;

/**
 * Bounds how many sweeps of a systematic scan bring a chain within a total-variation distance of
 * the Gibbs distribution, from any start.
 *
 * <p>It needs the {@link Influences} {@code C_ij}, which bound how much site j affects the update
 * of site i. Couple the chain with a stationary copy, and let {@code p_i} bound the probability
 * that the two differ at site i. Each {@code p_i} starts at 1, and an update of i lowers it to
 * {@code sum_j C_ij p_j}. The distance is at most {@code sum_i p_i}.
 *
 * <p>Following one sweep costs about as much as sweeping a single chain. Source: Dyer, Goldberg and
 * Jerrum, "Dobrushin conditions and systematic scan", Combinatorics, Probability and Computing 17
 * (2008).
 */
record DobrushinBound(Supplier<int[]> scanOrder, Influences influences) implements MixingBound {
  /**
   * If a sweep shrinks the bound by less than this fraction, the bound has either stalled or needs
   * more sweeps than anyone would run.
   */
  private static final double MIN_CONTRACTION = 1e-3;

  private static final int SITES_BETWEEN_CHECKS = 64;

  @Override
  public double sweeps(Interval betas, double distance) {
    int[] order = scanOrder.get();
    Influences.Matrix matrix = influences.over(betas);
    double[] differs = new double[order.length];
    Arrays.fill(differs, 1);
    double previous = order.length;
    for (int sweeps = 1; ; sweeps++) {

      double total = 0;
      for (int site : order) {
        if (site % SITES_BETWEEN_CHECKS == 0) {
          Cancellation.check();
        }
        differs[site] = Math.min(1, matrix.rowTimes(site, differs));
        total += differs[site];
      }
      if (total <= distance) {
        return sweeps;
      }
      if (!(total < previous * (1 - MIN_CONTRACTION))) {
        return Double.POSITIVE_INFINITY;
      }
      previous = total;
    }
  }

  @Override
  public String source() {
    return "Dobrushin's bound for a systematic scan";
  }
}
