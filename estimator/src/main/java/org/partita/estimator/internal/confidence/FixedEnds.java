package org.partita.estimator.internal.confidence;

import java.io.Serializable;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.Ends;

/**
 * Ends that no capital stands behind: they are certain, or had a failure probability of their own.
 *
 * @param ends before any correction for a stand-in; the point is NaN if there is no estimate
 * @param settled false if an unproven end must not count towards convergence
 * @param stakes the precision of the point, as the sum of the stakes that would give it
 * @param logLeastWeight see {@link AnnealingRange#logLeastWeight}
 */
public record FixedEnds(
    Ends ends,
    Guarantee lowBasis,
    Guarantee highBasis,
    boolean settled,
    double stakes,
    double logLeastWeight)
    implements Serializable {
  /**
   * Ends that rest on no random number. If both are finite, or Z is 0, their middle is the
   * estimate.
   */
  public static FixedEnds certain(double low, double high, Guarantee basis) {
    double point =
        high == LogMath.ZERO ? high : Double.isFinite(low + high) ? low / 2 + high / 2 : Double.NaN;
    return new FixedEnds(
        new Ends(low, point, high), basis, basis, true, Double.POSITIVE_INFINITY, LogMath.ZERO);
  }
}
