package org.partita.estimator.internal.source;

import java.util.List;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * Where a bracket stands between two rounds, as one source sees it. All work is in counted
 * nanoseconds.
 *
 * @param band the evidence for every row
 * @param starts the proven samples that every row can have
 * @param row the row in question
 * @param tolerance the error in ln Z that the user allows
 * @param work what all sources have done for this source's rows
 * @param budget the share of the run's budget that those rows get
 * @param nextIndex the index of the next round's first task
 */
public record PlanningState(
    List<ConfidenceSequence> band,
    List<Starts> starts,
    int row,
    double tolerance,
    double work,
    WorkBudget budget,
    long nextIndex) {
  public ConfidenceSequence evidence() {
    return band.get(row);
  }

  public PlanningState at(int other) {
    return new PlanningState(band, starts, other, tolerance, work, budget, nextIndex);
  }

  /** The work that the rows are expected to get in all; may be infinite. */
  public double horizon() {
    return budget.horizon(work);
  }

  public double longestTask() {
    return budget.longestTask(work);
  }
}
