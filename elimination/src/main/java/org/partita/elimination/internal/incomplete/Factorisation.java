package org.partita.elimination.internal.incomplete;

/**
 * A distribution as a product of conditional laws, which are drawn from the last variable down.
 *
 * @param offsets for each variable, how far after it the local variables of its conditional lie
 * @param logEstimate the build's own guess at ln Z
 * @param logBound at least the log of the model's weight over this distribution, at every state
 * @param buildNanos the counted nanoseconds that the build took
 * @param laneNanos the counted nanoseconds to look up all conditionals for one state
 */
record Factorisation(
    Conditional[] conditionals,
    int[][] offsets,
    double logEstimate,
    double logBound,
    double buildNanos,
    double laneNanos,
    double bytes) {}
