package org.partita.estimator.internal.problem;

import java.util.List;
import java.util.stream.DoubleStream;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.text.Numbers;

/**
 * Widens ranges by what rounding could add to their answers, and refuses runs that it would spoil.
 */
public final class Precision {
  /** Beyond this, beta times an energy has too few digits after the point for any sampler. */
  private static final double LARGEST_EXPONENT = 1e13;

  /** The share of the allowed error that may go to rounding in the samples. */
  private static final double SAMPLING_SHARE = 0.01;

  /** The share that may go to writing the answer down, when a large constant is part of it. */
  private static final double CONSTANT_SHARE = 0.5;

  /** An allowance, in roundings of beta times the largest energy, for a method's own arithmetic. */
  private static final int METHOD_ROUNDINGS = 500;

  private final Rounding rounding;
  private final double largestGivenBeta;
  private final double logCountError;

  public Precision(Model sampled, Problem problem) {
    this.rounding = Rounding.of(sampled);
    this.logCountError = Rounding.inSum(sampled.logStates());
    this.largestGivenBeta =
        DoubleStream.of(problem.beta(), problem.fromBeta().orElse(0))
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
  }

  /**
   * The ranges on which rounding is harmless, each widened by it. A run with a time limit may never
   * get narrow, so it tolerates more.
   */
  public List<AnnealingRange> usable(List<AnnealingRange> ranges, Settings settings) {
    boolean lenient = settings.firstRun().hasTimeLimit();
    double tolerance = settings.accuracy().logTolerance();
    List<AnnealingRange> sampleable =
        ranges.stream()
            .filter(
                range ->
                    range.isEmpty()
                        || allows(
                            range.betas().magnitude(),
                            lenient ? 1 : Math.min(1, SAMPLING_SHARE * tolerance)))
            .toList();
    if (sampleable.isEmpty()) {
      throw tooLarge(ranges.get(0).betas().magnitude());
    }
    AnnealingRange first = sampleable.get(0);
    if (!first.isEmpty()
        && !(first.constantError() <= (lenient ? 1 : CONSTANT_SHARE * tolerance) / 2)) {
      throw new RefusalException(
          "ln Z is about "
              + Numbers.rounded(first.lnZ(first.to(), 0), 2)
              + ", so rounding it to a double loses more than epsilon allows. Take the constant off the energies or the log counts.");
    }
    return sampleable.stream().map(this::widened).toList();
  }

  /** A range, with rounding counted in its slack. */
  public AnnealingRange widened(AnnealingRange range) {
    double beta = range.betas().magnitude();
    if (range.isEmpty()) {
      double given = range.isAnchored() ? largestGivenBeta : Math.abs(range.to() - range.pivot());
      return range.widened(range.constantError() + given * rounding.inputError());
    }
    // Twice the greater of two errors covers their sum.
    double rest = range.constantError() + logCountError + 2 * beta * rounding.inputError();
    return range.widened(
        rounding.inEnergy(Math.max(beta, range.betas().width()))
            + 2 * Math.max(inMethod(beta), rest));
  }

  /** What samples of this model can be off by, at the betas of a range. */
  public double samplingError(AnnealingRange range) {
    return samplingError(range.betas().magnitude());
  }

  /** The same at one finite beta. */
  public double samplingError(double beta) {
    return rounding.inEnergy(Math.abs(beta)) + 2 * inMethod(Math.abs(beta));
  }

  /** Refuses to sample where rounding could change a probability by more than a share of kappa. */
  public void checkSampling(double beta, double kappa) {
    if (!allows(Math.abs(beta), SAMPLING_SHARE * kappa)) {
      throw tooLarge(beta);
    }
  }

  private boolean allows(double beta, double tolerance) {
    return beta * rounding.magnitude() <= LARGEST_EXPONENT
        && rounding.inEnergy(beta) + 2 * inMethod(beta) + 4 * beta * rounding.inputError()
            <= tolerance;
  }

  /**
   * Near a stand-in for infinity the states have the extreme energy, so exact sums make no error
   * there.
   */
  private double inMethod(double beta) {
    return METHOD_ROUNDINGS * rounding.once(rounding.sumsExactly() ? largestGivenBeta : beta);
  }

  private RefusalException tooLarge(double beta) {
    return new RefusalException(
        "Sampling would meet values of beta times the energy up to "
            + Numbers.rounded(Math.abs(beta) * rounding.magnitude(), 2)
            + ", where rounding could spoil the answer. Use a smaller beta, smaller weights or a smaller model, or try `partita exact`.");
  }
}
