package org.partita.estimator.internal.bracket;

/**
 * Where a bracket stands between two rounds.
 *
 * @param tolerance the error in ln Z that the user allows
 * @param work the counted nanoseconds so far
 * @param horizon the counted nanoseconds that the whole run is expected to get; may be infinite
 * @param longestTask the counted nanoseconds that a task may take, if it is to end in time
 * @param hasTimeLimit whether the clock will end the run, so that a source need not give up
 * @param nextIndex the index of the next round's first task
 */
public record Standing(
    ConfidenceSequence evidence,
    double tolerance,
    double work,
    double horizon,
    double longestTask,
    boolean hasTimeLimit,
    long nextIndex) {}
