package org.partita.estimator.internal.bracket;

import java.util.List;
import java.util.function.Supplier;
import org.partita.api.Cost;

/**
 * A round of tasks that a source would like to run next.
 *
 * @param plans the round takes these in turn, again and again, until it has {@code size} tasks
 * @param isPilot whether the source is still finding out how best to work
 * @param remainingNanos the counted work that the source expects to need in all, this round
 *     included
 * @param forecast times a little of that work, and predicts its cost on this machine
 */
public record Proposal(
    List<TaskPlan> plans,
    int size,
    boolean isPilot,
    double remainingNanos,
    Supplier<Cost> forecast) {
  /** The same proposal with one plan for each task. */
  public Proposal withPlans(List<TaskPlan> changed) {
    return new Proposal(changed, changed.size(), isPilot, remainingNanos, forecast);
  }
}
