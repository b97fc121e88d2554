package org.partita.estimator.internal.problem;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.partita.api.Model;

/**
 * What is to be estimated.
 *
 * @param builtIn whether the model is Partita's own, so that its claims count as proven
 * @param settingsWarnings what was amiss in the settings, short of an error
 */
public record Problem(
    Model model,
    boolean builtIn,
    double beta,
    OptionalDouble fromBeta,
    List<String> settingsWarnings) {
  public Problem(Model model, boolean builtIn, double beta, OptionalDouble fromBeta) {
    this(model, builtIn, beta, fromBeta, List.of());
  }

  /** The warnings about the settings and the model's files. */
  public List<String> warnings() {
    return Stream.concat(settingsWarnings.stream(), model.description().warnings().stream())
        .toList();
  }
}
