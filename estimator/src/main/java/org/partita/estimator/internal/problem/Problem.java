package org.partita.estimator.internal.problem;

import java.util.OptionalDouble;
import org.partita.api.Model;

/**
 * What is to be estimated.
 *
 * @param builtIn whether the model is Partita's own, so that its claims count as proven
 */
public record Problem(Model model, boolean builtIn, double beta, OptionalDouble fromBeta) {}
