package org.partita.api;

import java.util.List;

/**
 * What a run saw on its way. None of it carries a guarantee.
 *
 * @param curve thermodynamic estimates in order of increasing beta
 * @param history the interval as it narrowed
 * @param schedule how many steps of the schedule precede each of some betas
 * @param kappa the failure probability set aside for the oracle
 * @param kappaSpent the sum of the distances that the oracle declared, for one run
 */
public record Trace(
    List<CurvePoint> curve,
    List<Progress> history,
    List<Trace.Knot> schedule,
    double kappa,
    double kappaSpent) {
  /** The trace of an answer that needed no sampling. */
  public static final Trace EMPTY = new Trace(List.of(), List.of(), List.of(), 0, 0);

  /** A point of a schedule. */
  public record Knot(long step, double beta) {}

  public Trace {
    curve = List.copyOf(curve);
    history = List.copyOf(history);
    schedule = List.copyOf(schedule);
  }
}
