package org.partita.estimator.internal.bracket;

import java.util.List;

/**
 * Where a bracket stands between two rounds, as one source sees it. All work is in counted
 * nanoseconds, and is that of the source's rows.
 *
 * @param band the evidence for every row
 * @param row the row in question: the source's last, unless it is asked for a summary of another
 * @param tolerance the error in ln Z that the user allows
 * @param horizon the work that those rows are expected to get; may be infinite
 * @param longestTask the work that a task may take, if it is to end in time
 * @param proofBudget the work that a proof is worth, where a source would otherwise give none
 * @param hasTimeLimit whether the clock will end the run, so that a source need not give up
 * @param nextIndex the index of the next round's first task
 */
public record Standing(
    List<ConfidenceSequence> band,
    int row,
    double tolerance,
    double work,
    double horizon,
    double longestTask,
    double proofBudget,
    boolean hasTimeLimit,
    long nextIndex) {
  public ConfidenceSequence evidence() {
    return band.get(row);
  }

  Standing at(int other) {
    return new Standing(
        band, other, tolerance, work, horizon, longestTask, proofBudget, hasTimeLimit, nextIndex);
  }
}
