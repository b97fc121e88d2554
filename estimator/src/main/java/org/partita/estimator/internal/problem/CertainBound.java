package org.partita.estimator.internal.problem;

import java.util.Arrays;
import org.partita.api.Model;
import org.partita.api.Spectrum;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.Extremes;
import org.partita.api.internal.Rounding;

/**
 * The upper end that the smallest tables give: every term of the energy at its most favoured value.
 */
public final class CertainBound {
  private CertainBound() {}

  /** An upper bound on the answer, if the model's own claims are true. It may be infinite. */
  public static double high(Problem problem) {
    Model model = problem.model();
    double beta = problem.beta();
    if (problem.fromBeta().isEmpty()) {
      return raised(
          model, Math.abs(beta), model.logStates(), exponent(beta, Extremes.extreme(model, beta)));
    }
    double from = problem.fromBeta().getAsDouble();
    if (Double.isInfinite(from)) {
      // A ratio from an infinite beta has a state of energy 0, so the denominator is at least that
      // state's count.
      double leastCount =
          model instanceof Spectrum spectrum
              ? spectrum.logCount(from > 0 ? 0 : model.states(0) - 1)
              : 0;
      return raised(
          model,
          Math.abs(beta),
          model.logStates(),
          exponent(beta, Extremes.extreme(model, beta)),
          -leastCount);
    }
    return raised(
        model,
        Math.abs(beta) + Math.abs(from),
        exponent(beta - from, Extremes.extreme(model, beta - from)));
  }

  private static double exponent(double beta, double energy) {
    return energy == 0 ? 0 : -beta * energy;
  }

  private static double raised(Model model, double beta, double... terms) {
    double sum = Arrays.stream(terms).sum();
    double inputError =
        Double.isFinite(beta) && model instanceof BuiltInModel own ? beta * own.inputError() : 0;
    return Double.isFinite(sum)
        ? sum + 2 * Rounding.inSum(terms) + inputError
        : Double.POSITIVE_INFINITY;
  }
}
