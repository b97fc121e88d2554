package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.function.Supplier;
import org.partita.api.Interval;
import org.partita.api.MixingBound;
import org.partita.api.internal.Cancellation;

/**
 * Bounds the distance of a systematic scan from the Gibbs distribution, from any start.
 *
 * <p>It needs bounds {@code C_ij} on how much site j sways the update of site i. Couple the chain
 * with a stationary one: the chance {@code p_i} that they differ at i starts at 1, an update lowers
 * it to {@code sum C_ij p_j}, and the distance is at most {@code sum p_i}. Each sweep of the bound
 * costs as much as a scalar sweep of the chain. Source: Dyer, Goldberg and Jerrum, "Dobrushin
 * conditions and systematic scan", Combinatorics, Probability and Computing 17 (2008).
 */
record DobrushinBound(Supplier<int[]> scanOrder, Influences influences) implements MixingBound {
  /** A slower decay than this is a stall, or needs more sweeps than anyone would run. */
  private static final double MIN_CONTRACTION = 1e-3;

  @Override
  public double sweeps(Interval betas, double distance) {
    int[] order = scanOrder.get();
    Influences.Matrix matrix = influences.over(betas);
    double[] differs = new double[order.length];
    Arrays.fill(differs, 1);
    double previous = order.length;
    for (int sweeps = 1; ; sweeps++) {
      Cancellation.check();
      double total = 0;
      for (int site : order) {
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
