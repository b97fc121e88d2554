package org.partita.estimator.internal.problem;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.partita.api.EnergyRange;
import org.partita.api.Model;
import org.partita.api.Spectrum;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.Extremes;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;

/**
 * The ends that need no sampling: every term of the energy at its most favoured value, or at its
 * least, or the weight of one allowed state. They hold if the model's own claims are true.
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
      // The denominator is at least the count of one state of energy 0.
      return moved(
          1,
          model,
          Math.abs(beta),
          model.logStates(),
          exponent(beta, Extremes.extreme(model, beta)),
          -oneState(model, from));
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

  /** A lower bound for any model. It is finite if an allowed state is known or easily found. */
  public static double low(Problem problem, SampledModel sampled) {
    if (problem.fromBeta().isEmpty()) {
      double anchored = sampled.hasOwnAnchors() ? low(problem) : LogMath.ZERO;
      return anchored > LogMath.ZERO ? anchored : oneState(problem.model(), problem.beta());
    }
    Problem below = alone(problem, problem.fromBeta().getAsDouble());
    if (low(below, sampled) == LogMath.ZERO) {
      // The ratio may have no value.
      return LogMath.ZERO;
    }
    double apart =
        moved(-1, problem.model(), 0, low(alone(problem, problem.beta()), sampled), -high(below));
    return Math.max(low(problem), apart);
  }

  private static Problem alone(Problem ratio, double beta) {
    return new Problem(ratio.model(), ratio.builtIn(), beta, OptionalDouble.empty());
  }

  /** The log weight of one state, or of a spectrum's level. */
  private static double oneState(Model model, double beta) {
    Rounding rounding = Rounding.of(model);
    if (Double.isFinite(beta)) {
      double energy = greedyEnergy(model, beta);
      return Double.isFinite(energy)
          ? moved(-1, model, Math.abs(beta), exponent(beta, energy), -rounding.inEnergy(beta))
          : LogMath.ZERO;
    }
    // Only an energy of exactly 0 counts here, so rounding must not be able to feign one.
    EnergyRange range = model.energyRange();
    double error = rounding.inEnergy(1) + rounding.inputError();
    if (Extremes.extreme(model, beta) != 0 || (error > 0 && 2 * error >= range.gap())) {
      return LogMath.ZERO;
    } else if (model instanceof Spectrum spectrum) {
      return moved(-1, model, 0, spectrum.logCount(beta > 0 ? 0 : model.states(0) - 1));
    }
    boolean attained = beta > 0 ? range.floorAttained() : range.ceilingAttained();
    return attained || greedyEnergy(model, beta) == 0 ? 0 : LogMath.ZERO;
  }

  private static double greedyEnergy(Model model, double beta) {
    return model instanceof BuiltInModel own ? own.greedyEnergy(beta) : Double.POSITIVE_INFINITY;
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
