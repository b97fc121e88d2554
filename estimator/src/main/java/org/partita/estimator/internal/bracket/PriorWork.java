package org.partita.estimator.internal.bracket;

import java.util.List;
import org.partita.api.CurvePoint;
import org.partita.api.Trace;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.run.Spending;

/**
 * Work on a problem that was done before the bracket's first round, and of which only the results
 * are kept.
 *
 * @param delta the failure probability that is still unspent
 * @param tasks how many tasks have had their share of kappa
 * @param curve shown until new passes have done more sweeps
 */
public record PriorWork(
    FixedEnds fixed,
    double delta,
    long tasks,
    Spending spent,
    List<CurvePoint> curve,
    List<Trace.Knot> schedule) {
  /** The name under which a checkpoint keeps it. */
  public static final String DECISION = "prior work";
}
