package org.partita.estimator.internal.bracket;

/**
 * What one direction of a task found.
 *
 * @param logWeights the log of each group's weight, whose mean is the shifted ratio of Z
 */
record PassResult(double[] logWeights, PassNotes notes) {}
