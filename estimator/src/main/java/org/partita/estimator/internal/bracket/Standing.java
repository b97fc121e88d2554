package org.partita.estimator.internal.bracket;

/**
 * Where a bracket stands between two rounds. All work is in counted nanoseconds.
 *
 * @param tolerance the error in ln Z that the user allows
 * @param horizon the work that the whole run is expected to get; may be infinite
 * @param longestTask the work that a task may take, if it is to end in time
 * @param proofBudget the work that a proof is worth, where a source would otherwise give none
 * @param hasTimeLimit whether the clock will end the run, so that a source need not give up
 * @param nextIndex the index of the next round's first task
 */
public record Standing(
    ConfidenceSequence evidence,
    double tolerance,
    double work,
    double horizon,
    double longestTask,
    double proofBudget,
    boolean hasTimeLimit,
    long nextIndex) {}
