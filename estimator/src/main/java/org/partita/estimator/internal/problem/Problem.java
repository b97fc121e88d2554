package org.partita.estimator.internal.problem;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.partita.api.Model;
import org.partita.api.internal.text.Numbers;

/**
 * What is to be estimated.
 *
 * @param builtIn whether the model is Partita's own, so that its claims count as proven
 * @param betas the targets, whose intervals must hold together
 * @param isBand whether the user asked for a band, which may have just one row
 * @param settingsWarnings what was amiss in the settings, short of an error
 */
public record Problem(
    Model model,
    boolean builtIn,
    List<Double> betas,
    boolean isBand,
    OptionalDouble fromBeta,
    List<String> settingsWarnings) {
  public Problem(Model model, boolean builtIn, double beta, OptionalDouble fromBeta) {
    this(model, builtIn, List.of(beta), false, fromBeta, List.of());
  }

  /** The only target, or the last of a band. */
  public double beta() {
    return betas.get(betas.size() - 1);
  }

  /** The problem at one of the betas alone. */
  public Problem row(int index) {
    return new Problem(
        model, builtIn, List.of(betas.get(index)), false, fromBeta, settingsWarnings);
  }

  /** A sentence about a row, with its beta in front. */
  public String about(String sentence) {
    return "At beta = " + Numbers.brief(beta()) + ": " + sentence;
  }

  /** The warnings about the settings and the model's files. */
  public List<String> warnings() {
    return Stream.concat(settingsWarnings.stream(), model.description().warnings().stream())
        .toList();
  }
}
