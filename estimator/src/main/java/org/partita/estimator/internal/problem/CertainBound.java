package org.partita.estimator.internal.problem;

import java.util.Arrays;
import org.partita.api.Model;
import org.partita.api.Spectrum;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.Extremes;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;

/**
 * The ends that need no work: every term of the energy at its most favoured value, or at its least.
 * They hold if the model's own claims are true.
 */
public final class CertainBound {
  private CertainBound() {}

  /** An upper bound on the answer. It may be infinite. */
  public static double high(Problem problem) {
    Model model = problem.model();
    double beta = problem.beta();
    if (problem.fromBeta().isEmpty()) {
      return moved(
          1,
          model,
          Math.abs(beta),
          model.logStates(),
          exponent(beta, Extremes.extreme(model, beta)));
    }
    return highRatio(model, beta, problem.fromBeta().getAsDouble());
  }

  private static double highRatio(Model model, double beta, double from) {
    if (Double.isInfinite(from)) {
      if (Extremes.extreme(model, from) != 0
          || !(from > 0
              ? model.energyRange().floorAttained()
              : model.energyRange().ceilingAttained())) {
        return Double.POSITIVE_INFINITY;
      }
      // The denominator is at least the count of one state of energy 0.

      double leastCount =
          model instanceof Spectrum spectrum
              ? spectrum.logCount(from > 0 ? 0 : model.states(0) - 1)
              : 0;
      return moved(
          1,
          model,
          Math.abs(beta),
          model.logStates(),
          exponent(beta, Extremes.extreme(model, beta)),
          -leastCount);
    }
    return moved(
        1,
        model,
        Math.abs(beta) + Math.abs(from),
        exponent(beta - from, Extremes.extreme(model, beta - from)));
  }

  /**
   * A lower bound on the answer, for a model whose anchors are its own and not those of a stand-in.
   * It may be minus infinity.
   */
  public static double low(Problem problem) {
    Model model = problem.model();
    double beta = problem.beta();
    if (Double.isInfinite(beta)) {
      return LogMath.ZERO;
    } else if (problem.fromBeta().isPresent()) {
      double from = problem.fromBeta().getAsDouble();
      return Double.isInfinite(from)
          ? LogMath.ZERO
          : -highRatio(model, /* beta= */ from, /* from= */ beta);
    }
    return model.anchors().stream()
        .mapToDouble(
            anchor ->
                Double.isInfinite(anchor.beta())
                    ? moved(
                        -1,
                        model,
                        Math.abs(beta),
                        anchor.lnZ(),
                        exponent(beta, Extremes.extreme(model, anchor.beta())))
                    : moved(
                        -1,
                        model,
                        Math.abs(beta) + Math.abs(anchor.beta()),
                        anchor.lnZ(),
                        exponent(
                            beta - anchor.beta(), Extremes.extreme(model, anchor.beta() - beta))))
        .max()
        .orElseThrow();
  }

  private static double exponent(double beta, double energy) {
    return energy == 0 ? 0 : -beta * energy;
  }

  /** A sum, moved up or down by more than its rounding. */
  private static double moved(int direction, Model model, double beta, double... terms) {
    double sum = Arrays.stream(terms).sum();
    double inputError =
        Double.isFinite(beta) && model instanceof BuiltInModel own ? beta * own.inputError() : 0;
    return Double.isFinite(sum)
        ? sum + direction * (2 * Rounding.inSum(terms) + inputError)
        : direction * Double.POSITIVE_INFINITY;
  }
}
