package org.partita.estimator.internal.bracket;

import java.util.List;
import org.partita.api.CurvePoint;
import org.partita.api.Trace;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.run.Spending;

/**
 * What a bracket takes over from a checkpoint in format 1, whose weights it cannot pool.
 *
 * @param delta the failure probability that is still unspent
 * @param tasks how many tasks have had their share of kappa
 * @param curve shown until new passes have done more sweeps
 */
public record Inheritance(
    FixedEnds fixed,
    double delta,
    long tasks,
    Spending spent,
    List<CurvePoint> curve,
    List<Trace.Knot> schedule) {
  /** The name under which a checkpoint keeps it. */
  public static final String DECISION = "format-1 bracket";
}
