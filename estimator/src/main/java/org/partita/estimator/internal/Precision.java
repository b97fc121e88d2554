package org.partita.estimator.internal;

import java.util.List;
import java.util.stream.DoubleStream;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.Rounding;

/** Widens intervals by what rounding could add to them, and refuses runs that it would spoil. */
final class Precision {
  /** Beyond this, beta times an energy has too few digits after the point for any sampler. */
  private static final double LARGEST_EXPONENT = 1e13;

  /** The share of the allowed error that may go to rounding. */
  private static final double SHARE = 0.01;

  private final Rounding rounding;
  private final double largestGivenBeta;

  Precision(Model model, Problem problem) {
    this.rounding = Rounding.of(model);
    this.largestGivenBeta =
        DoubleStream.of(problem.beta(), problem.fromBeta().orElse(0))
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
  }

  /**
   * The spans on which rounding is harmless, each widened by it. A run against the clock may never
   * get narrow, so it tolerates more.
   */
  List<Span> usable(List<Span> spans, Settings settings) {
    if (spans.get(0).isEmpty()) {
      return spans;
    }
    // The choice of spans must not change when a checkpoint is continued to another epsilon.
    List<Span> usable =
        spans.stream()
            .filter(
                span ->
                    allows(span.betas().magnitude(), tolerance(settings, settings.firstEpsilon())))
            .toList();
    if (usable.stream()
        .noneMatch(
            span ->
                allows(
                    span.betas().magnitude(),
                    tolerance(settings, settings.accuracy().epsilon())))) {
      throw refusal();
    }
    return usable.stream().map(span -> span.widened(error(span.betas().magnitude()))).toList();
  }

  /** Refuses to sample where rounding could change a probability by more than a share of kappa. */
  void checkSampling(double beta, double kappa) {
    if (!allows(Math.abs(beta), SHARE * kappa)) {
      throw refusal();
    }
  }

  private static double tolerance(Settings settings, double epsilon) {
    return settings.course().hurried() ? 1 : SHARE * Math.log1p(epsilon);
  }

  private boolean allows(double beta, double tolerance) {
    return beta * rounding.magnitude() <= LARGEST_EXPONENT && error(beta) <= tolerance;
  }

  /**
   * Near a stand-in for infinity the states have the extreme energy, so exact sums make no error
   * there.
   */
  private double error(double beta) {
    return rounding.inEstimate(rounding.sumsExactly() ? largestGivenBeta : beta);
  }

  private static RefusalException refusal() {
    return new RefusalException(
        "Beta times the energy is so large that rounding could spoil the answer. Use a smaller beta or smaller weights, or take a constant off the energies.");
  }
}
