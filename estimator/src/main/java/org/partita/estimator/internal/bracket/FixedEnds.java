package org.partita.estimator.internal.bracket;

import java.io.Serializable;
import org.partita.api.Guarantee;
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
    implements Serializable {}
