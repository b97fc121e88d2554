package org.partita;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.partita.api.BadInputException;
import org.partita.api.Mean;
import org.partita.estimator.internal.expectation.ObservableResult;

/**
 * The energy, the magnetisation and other observables at one beta or several. docs/marginals.md
 * defines them.
 */
public final class Observables extends Averages {
  private final Map<Double, Map<String, Mean>> byBeta = new LinkedHashMap<>();

  Observables(ObservableResult result) {
    super(result.run());
    result
        .rows()
        .forEach(
            row ->
                byBeta
                    .computeIfAbsent(row.beta(), beta -> new LinkedHashMap<>())
                    .put(row.name(), row.mean()));
  }

  /** The betas, in the order asked. */
  public List<Double> betas() {
    return List.copyOf(byBeta.keySet());
  }

  /** The observables that the model has at one of the betas, by name. */
  public Map<String, Mean> at(double beta) {
    Map<String, Mean> found = byBeta.get(beta + 0.0);
    if (found == null) {
      throw new BadInputException(
          "The run did not have beta = " + beta + ". It had " + betas() + ".");
    }
    return Collections.unmodifiableMap(found);
  }

  /** An observable of a run at one beta, such as {@code "binder"}. */
  public Mean get(String name) {
    if (byBeta.size() > 1) {
      throw new BadInputException("The run had several betas. Choose one with at(beta).");
    }
    return named(at(betas().get(0)), name, "observable");
  }

  @Override
  public String toString() {
    return "Observables[" + byBeta + ", " + guarantee().label() + "]";
  }
}
