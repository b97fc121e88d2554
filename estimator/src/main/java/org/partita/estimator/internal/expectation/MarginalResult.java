package org.partita.estimator.internal.expectation;

import java.util.List;
import org.partita.api.internal.Variable;

/** The marginal distribution of each of the user's variables, in the user's order. */
public record MarginalResult(double beta, List<MarginalResult.Marginal> marginals, MeanRun run) {
  /** A probability for each of a variable's values. */
  public record Marginal(Variable variable, List<MeanValue> probabilities) {}
}
