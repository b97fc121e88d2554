package org.partita.api;

import java.util.OptionalDouble;

/**
 * What a run was asked.
 *
 * @param fromBeta if present, the answer is {@code ln Z(beta) - ln Z(fromBeta)}
 * @param epsilon Z is wanted within a factor {@code 1 + epsilon}
 */
public record Question(
    Description model,
    double beta,
    OptionalDouble fromBeta,
    double epsilon,
    double confidence,
    long seed) {}
