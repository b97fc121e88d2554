package org.partita.estimator.internal;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.partita.api.Approach;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Plan;
import org.partita.api.Question;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.estimator.internal.exact.WholeCounts;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;

/** Answers one problem: it runs the chosen method, and says what the answer rests on. */
public final class Estimator {
  private final Problem problem;
  private final Settings settings;
  private final MethodChooser chooser;
  private final Fallback fallback;
  private final Provider<WholeCounts> counts;

  @Inject
  public Estimator(
      Problem problem,
      Settings settings,
      MethodChooser chooser,
      Fallback fallback,
      Provider<WholeCounts> counts) {
    this.fallback = fallback;
    this.counts = counts;
    this.problem = problem;
    this.settings = settings;
    this.chooser = chooser;
  }

  public Result estimate() {
    try {
      return withChosenMethod(chosen -> result(chosen.estimation().estimate(), chosen.reason()));
    } catch (CancellationException e) {
      if (!EnumSet.of(
              MethodName.AUTO, MethodName.BRACKET, MethodName.MINI_BUCKET, MethodName.IMPORTANCE)
          .contains(settings.method())) {
        throw stopped();
      }
      return result(fallback.outcomes(), "No method had an interval yet.");
    }
  }

  /** The same, with every digit of an exact count. */
  public Result estimateAndCount() {
    Result result = estimate();
    Estimate found = result.estimate();
    if (found.guarantee() != Guarantee.EXACT || !counts.get().isCount()) {
      return result;
    }
    Optional<BigInteger> count = counts.get().count(found.lnZLow(), found.lnZHigh());
    List<String> warnings = new ArrayList<>(found.warnings());
    if (count.isEmpty() && fallback.isStopped()) {
      warnings.add("The run was stopped before it had the count as a whole number.");
    } else if (count.isEmpty() && settings.method() == MethodName.EXACT) {
      warnings.add(
          "The count is not given as a whole number, since that would take more memory or more work than proof.max-work allows.");
    }
    return result.with(
        new Estimate(
            found.lnZ(),
            found.lnZLow(),
            found.lnZHigh(),
            found.converged(),
            found.question(),
            found.approach(),
            found.cost(),
            found.trace(),
            warnings),
        List.of(),
        count);
  }

  public Plan plan() {
    try {
      return withChosenMethod(
          chosen -> {
            Estimation.Forecast forecast = chosen.estimation().forecast();
            return new Plan(
                question(problem),
                explained(
                    forecast.approach(), chosen.reason(), forecast.approach().lowerEndProven()),
                forecast.cost(),
                problem.warnings());
          });
    } catch (CancellationException e) {
      throw stopped();
    }
  }

  private <T> T withChosenMethod(Function<MethodChooser.Chosen, T> work) {
    if (settings.accuracy().requireProof() && !problem.builtIn()) {
      throw new RefusalException(
          "A proof is required, but the answer would rest on the own claims of the model '"
              + problem.model().description().name()
              + "'.");
    }
    try {
      return work.apply(chooser.choose());
    } catch (BudgetedOracle.GaveUp e) {
      throw new RefusalException(String.valueOf(e.getMessage()));
    }
  }

  private Result result(Estimation.Outcomes outcomes, String reason) {

    List<Result> rows =
        IntStream.range(0, outcomes.rows().size())
            .mapToObj(
                index ->
                    finish(
                        problem.row(index),
                        fallback.completed(problem.row(index), outcomes.rows().get(index)),
                        outcomes,
                        reason))
            .toList();
    return problem.isBand() ? BandResult.of(problem, rows, outcomes.trace()) : rows.get(0);
  }

  private Result finish(
      Problem row, Estimation.Outcome outcome, Estimation.Outcomes all, String reason) {
    Guarantee guarantee = outcome.approach().guarantee();
    double tolerance = settings.accuracy().logTolerance();
    Ends ends = outcome.ends();
    boolean hasEstimate = !Double.isNaN(ends.point());
    if (!hasEstimate && !Double.isFinite(ends.middle())) {
      throw new RefusalException("The run was stopped before it had either end. Allow more time.");
    }
    ends = hasEstimate ? ends.centred(tolerance) : ends.withPoint(ends.middle());
    if (settings.accuracy().requireProof() && guarantee.compareTo(Guarantee.PROVEN) > 0) {
      throw new RefusalException(
          "A proof is required, but the answer is "
              + guarantee.label()
              + ". "
              + String.join(" ", outcome.warnings()));
    }
    List<String> warnings = new ArrayList<>(problem.warnings());
    warnings.addAll(outcome.warnings());
    if (outcome.foundNone()) {
      warnings.add(
          hasEstimate
              ? "No state meets the constraints: Z = 0."
              : "A search for a state that meets the constraints was made, and none was found. That does not prove that there is none.");
    }
    Approach approach = outcome.approach();
    boolean lowerEndProven =
        row.builtIn()
            && ends.low() == outcome.proven().low()
            && (approach.lowerEndProven() || Double.isFinite(ends.low()));
    Estimate estimate =
        new Estimate(
            ends.point(),
            ends.low(),
            ends.high(),
            outcome.converged() && (guarantee != Guarantee.EXACT || ends.isWithin(tolerance)),
            question(row),
            explained(approach, reason, lowerEndProven),
            all.cost(),
            problem.isBand() ? Trace.EMPTY : all.trace(),
            warnings);
    return new Result(
        estimate,
        hasEstimate,
        outcome.proven().low(),
        outcome.proven().high(),
        settings.accuracy().perSite(),
        List.of(),
        Optional.empty());
  }

  private static Approach explained(Approach approach, String reason, boolean lowerEndProven) {
    return new Approach(
        approach.method(),
        approach.sampler(),
        (reason + " " + approach.choice()).strip(),
        approach.guarantee(),
        lowerEndProven,
        approach.evidence(),
        approach.parameters());
  }

  private RefusalException stopped() {
    return new RefusalException(
        settings.method() == MethodName.EXACT
            ? "The run was stopped before it had an answer, since an exact sum has none before its end. Allow more time, or use `partita estimate` with the method auto."
            : "The run was stopped before it had an answer. Allow more time; of the methods, only auto, bracket, importance and mini-bucket have an interval before their end.");
  }

  private Question question(Problem row) {
    Settings.Accuracy accuracy = settings.accuracy();
    return new Question(
        problem.model().description(),
        row.beta(),
        problem.fromBeta(),
        accuracy.perSite().isPresent() ? Math.expm1(accuracy.logTolerance()) : accuracy.epsilon(),
        accuracy.confidence(),
        settings.seed());
  }
}
