package org.partita.internal.cases;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.Question;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.Shifted;
import org.partita.api.internal.elimination.Elimination;
import org.partita.elimination.internal.RepeatedSums;
import org.partita.elimination.internal.VariableElimination;
import org.partita.estimator.internal.Result;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Stopwatch;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * The exact answer for a case whose sum is small, without the wiring of a whole run. It declines
 * all that is out of the ordinary, so that a whole run can answer it or say why not: a wide sum,
 * notable rounding, an infinite beta, or a ratio with no value. Threads may share it.
 */
public final class CaseSums {
  /** About a quarter of a second. A larger sum can keep all the threads busy by itself. */
  private static final double MOST_ENTRIES = 2e8;

  /** The heap is shared as if so many sums ran at once, since no choice may count the threads. */
  private static final int ASSUMED_THREADS = 64;

  private final RepeatedSums sums =
      new RepeatedSums(
          new RepeatedSums.Limits(
              WorkBudget.QUICK_SEARCH_NANOS,
              MOST_ENTRIES,
              WorkBudget.tableBytes() / ASSUMED_THREADS));
  private final double beta;
  private final OptionalDouble fromBeta;
  private final IntFunction<Settings> settingsForSites;
  private final boolean asPoint;

  private record Found(ComputedValue value, int width) {}

  private CaseSums(
      double beta,
      OptionalDouble fromBeta,
      IntFunction<Settings> settingsForSites,
      boolean asPoint) {
    this.beta = beta;
    this.fromBeta = fromBeta;
    this.settingsForSites = settingsForSites;
    this.asPoint = asPoint;
  }

  /** Answers as {@code estimate} gives them, with the rounding in their intervals. */
  public static CaseSums forEstimate(
      double beta, OptionalDouble fromBeta, IntFunction<Settings> settingsForSites) {
    return new CaseSums(beta, fromBeta, settingsForSites, false);
  }

  /** Answers as {@code exact} gives them, whose intervals are points. */
  public static CaseSums forExact(double beta, OptionalDouble fromBeta, Settings settings) {
    return new CaseSums(beta, fromBeta, sites -> settings, true);
  }

  /** The answer for one of Partita's own models, or empty if it needs a whole run. */
  public Optional<Result> answer(Model model) {
    if (Double.isInfinite(beta) || Double.isInfinite(fromBeta.orElse(0))) {
      return Optional.empty();
    }
    Stopwatch stopwatch = Stopwatch.start(Double.POSITIVE_INFINITY);
    try {
      Shifted shifted = Shifted.of(model);
      return sums.sum(shifted.model(), beta)
          .flatMap(
              sum -> fromBeta.isEmpty() ? Optional.of(whole(shifted, sum)) : ratio(shifted, sum))
          // Half of what is notable is within the least epsilon, so every answer has converged.
          .filter(found -> found.value.error() <= Rounding.NOTABLE / 2)
          .map(found -> result(model, found, stopwatch.seconds()));
    } catch (RefusalException overflow) {
      return Optional.empty();
    }
  }

  private Found whole(Shifted shifted, RepeatedSums.Sum sum) {
    return plus(sum, 0, shifted.logScale(), -beta * shifted.energyOffset());
  }

  private Optional<Found> ratio(Shifted shifted, RepeatedSums.Sum above) {
    double from = fromBeta.getAsDouble();
    return sums.sum(shifted.model(), from)
        .map(RepeatedSums.Sum::value)
        .filter(below -> below.lnZ() != LogMath.ZERO)
        .map(
            below ->
                from == beta
                    ? new Found(new ComputedValue(0, 0), above.width())
                    : plus(
                        above,
                        below.error(),
                        (from - beta) * shifted.energyOffset(),
                        -below.lnZ()));
  }

  /** A log sum with two more terms, which bring an error of their own. */
  private static Found plus(RepeatedSums.Sum sum, double error, double first, double second) {
    Elimination.Value value = sum.value();
    return new Found(
        value.lnZ() == LogMath.ZERO
            ? new ComputedValue(LogMath.ZERO, 0)
            : ComputedValue.ofSum(value.error() + error, first, second, value.lnZ()),
        sum.width());
  }

  private Result result(Model model, Found found, double seconds) {
    Settings settings = settingsForSites.apply(model.sites());
    Settings.Accuracy accuracy = settings.accuracy();
    Ends ends = asPoint ? Ends.exactly(found.value.lnZ()) : found.value.ends();
    Estimate estimate =
        new Estimate(
            ends.point(),
            ends.low(),
            ends.high(),
            true,
            new Question(
                model.description(),
                beta,
                fromBeta,
                asPoint ? 0 : accuracy.epsilon(),
                asPoint ? 1 : accuracy.confidence(),
                settings.seed()),
            new Approach(
                MethodName.EXACT.label(),
                "none",
                "The exact sum is cheap.",
                Guarantee.EXACT,
                true,
                new VariableElimination().evidence(found.width),
                Optional.empty()),
            new Cost(0, 0, seconds),
            Trace.EMPTY,
            List.of());
    return new Result(
        estimate, true, ends.low(), ends.high(), accuracy.perSite(), List.of(), Optional.empty());
  }
}
