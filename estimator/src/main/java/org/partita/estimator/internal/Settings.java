package org.partita.estimator.internal;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * How a problem is to be estimated.
 *
 * @param sampler a sampler's name, or {@link #AUTO}
 * @param groupSize the lanes that share one of the bracket's weights: 8, 16, 32 or 64
 * @param drawsOnly whether the bracket takes every state from the oracle
 */
public record Settings(
    Method method,
    String sampler,
    Settings.Accuracy accuracy,
    Settings.Tuning tuning,
    Mixing mixing,
    int groupSize,
    boolean drawsOnly,
    long seed,
    Settings.Course course) {
  public static final String AUTO = "auto";

  /**
   * Z within a factor {@code 1 + epsilon} with probability {@code confidence}; {@code kappa} of the
   * rest goes to the oracle.
   */
  public record Accuracy(double epsilon, double confidence, double kappa, boolean requireProof) {}

  /** The paper's parameters or tuned ones, and any that the user has fixed. */
  public record Tuning(boolean paper, OptionalInt d, OptionalDouble m, OptionalInt r) {
    public static final Tuning TUNED =
        new Tuning(false, OptionalInt.empty(), OptionalDouble.empty(), OptionalInt.empty());
    public static final Tuning PAPER =
        new Tuning(true, OptionalInt.empty(), OptionalDouble.empty(), OptionalInt.empty());
  }

  /**
   * What steers the automatic choices. A resumed run takes it from its checkpoint, and so repeats
   * them.
   *
   * @param hurried whether the run began with a time limit
   * @param wantsCurve whether the run began with a request for the curve
   * @param epsilons the decreasing accuracies that the run has been asked for, first to last
   */
  public record Course(boolean hurried, boolean wantsCurve, List<Double> epsilons) {
    public Course {
      epsilons = List.copyOf(epsilons);
    }
  }

  /** The accuracy for which the run is planned. */
  double firstEpsilon() {
    return course.epsilons().get(0);
  }
}
