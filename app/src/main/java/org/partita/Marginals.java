package org.partita;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.partita.api.BadInputException;
import org.partita.api.Mean;
import org.partita.estimator.internal.expectation.MarginalResult;

/**
 * The probability of each value of each variable, under the user's names. Observed variables are
 * included.
 */
public final class Marginals extends Averages {
  private final Map<String, MarginalResult.Marginal> byName = new LinkedHashMap<>();

  Marginals(MarginalResult result) {
    super(result.run());
    for (MarginalResult.Marginal marginal : result.marginals()) {
      if (byName.put(marginal.variable().name(), marginal) != null) {
        throw new BadInputException(
            "Two sites of the model are both named '" + marginal.variable().name() + "'.");
      }
    }
  }

  /** The names of the variables, in the model's order. */
  public List<String> variables() {
    return List.copyOf(byName.keySet());
  }

  /** The probability of each of a variable's values, in their order. */
  public Map<String, Mean> of(String variable) {
    MarginalResult.Marginal marginal = named(byName, variable, "variable");
    Map<String, Mean> values = new LinkedHashMap<>();
    for (int value = 0; value < marginal.probabilities().size(); value++) {
      values.put(marginal.variable().values().get(value), marginal.probabilities().get(value));
    }
    return Collections.unmodifiableMap(values);
  }

  public Mean probability(String variable, String value) {
    return named(of(variable), value, "value");
  }

  @Override
  public String toString() {
    return "Marginals[" + byName.size() + " variables, " + guarantee().label() + "]";
  }
}
