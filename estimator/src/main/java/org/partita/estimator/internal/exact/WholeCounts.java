package org.partita.estimator.internal.exact;

import jakarta.inject.Inject;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.partita.api.EnergyRange;
import org.partita.api.Spectrum;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.api.internal.elimination.Tally;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * Finds every digit of an exact Z that counts states, and the exact density of states where that is
 * affordable.
 */
public final class WholeCounts {

  /** More than the relative error of an exponential. */
  private static final double MARGIN = 1e-14;

  /** The counts of a {@link Tally} as decimal text; none if they would cost too much. */
  record Digits(double lowest, double unit, List<String> counts) implements Serializable {
    static final Digits NONE = new Digits(0, 0, List.of());

    static Task.Result<Digits> within(double nanos, Tally tally, Parallel parallel) {
      Elimination.Size size = tally.size();
      if (size.nanos() > nanos || !WorkBudget.fitsHeap(size.bytes())) {
        return new Task.Result<>(NONE, Spending.NONE);
      }
      Tally.Levels levels = tally.levels(parallel);
      return new Task.Result<>(
          new Digits(
              levels.lowest(),
              levels.unit(),
              levels.counts().stream().map(BigInteger::toString).toList()),
          Spending.NONE);
    }
  }

  record Count(double beta, double logBound, double nanos)
      implements NamedTask<TaskContext, Digits> {
    @Override
    public String name() {
      return "whole count within " + nanos;
    }

    @Override
    public Task.Result<Digits> run(TaskContext context) {
      return Digits.within(
          nanos,
          context.sums().count(beta, logBound, searchNanos(nanos)),
          context.sums().parallel());
    }
  }

  record CountByEnergy(double nanos) implements NamedTask<TaskContext, Digits> {
    @Override
    public String name() {
      return "whole counts by energy within " + nanos;
    }

    @Override
    public Task.Result<Digits> run(TaskContext context) {
      return context
          .sums()
          .countByEnergy(searchNanos(nanos))
          .map(tally -> Digits.within(nanos, tally, context.sums().parallel()))
          .orElse(new Task.Result<>(Digits.NONE, Spending.NONE));
    }
  }

  private final Problem problem;
  private final Settings settings;
  private final TaskContext context;
  private final Run run;

  @Inject
  public WholeCounts(Problem problem, Settings settings, TaskContext context, Run run) {
    this.problem = problem;
    this.settings = settings;
    this.context = context;
    this.run = run;
  }

  private static double searchNanos(double nanos) {
    return nanos > 10 * WorkBudget.THOROUGH_SEARCH_NANOS
        ? WorkBudget.THOROUGH_SEARCH_NANOS
        : WorkBudget.QUICK_SEARCH_NANOS;
  }

  /** Whether every state weighs 0 or 1. The counts of a spectrum are themselves rounded. */
  public boolean isCount() {
    EnergyRange range = problem.model().energyRange();
    return !problem.isBand()
        && problem.fromBeta().isEmpty()
        && !(problem.model() instanceof Spectrum)
        && (problem.beta() == 0
            || Double.isInfinite(problem.beta())
            || (range.floor() == 0 && range.ceiling() == 0));
  }

  /**
   * The count whose log lies between two certain ends, unless its digits cost too much or the run
   * is stopped.
   */
  public Optional<BigInteger> count(double low, double high) {
    double least = Math.ceil(Math.exp(low) * (1 - MARGIN));
    if (least < 1 / MARGIN && least == Math.floor(Math.exp(high) * (1 + MARGIN))) {
      return Optional.of(BigInteger.valueOf((long) least));
    }
    double nanos =
        settings.method() == MethodName.EXACT
            ? settings.tables().proofSeconds() * 1e9
            : Math.min(WorkBudget.CHEAP_NANOS, settings.tables().proofSeconds() * 1e9);
    // Each prime takes at least one step for each site, and holds about 40 in logarithm.
    if (context.sums().preparationNanos() * (1 + high / 1000) > nanos) {
      return Optional.empty();
    }
    try {
      return evaluate(new Count(problem.beta(), high, nanos)).map(levels -> levels.counts().get(0));
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
  }

  /** The number of states at each energy, if that takes no more than some counted work. */
  public Optional<Tally.Levels> byEnergy(double nanos) {
    return context.sums().preparationNanos() > nanos / 4
        ? Optional.empty()
        : evaluate(new CountByEnergy(nanos));
  }

  private Optional<Tally.Levels> evaluate(NamedTask<TaskContext, Digits> task) {
    Digits digits = run.evaluate(context, Digits.class, List.of(task)).get(0);
    return digits.counts.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Tally.Levels(
                digits.lowest, digits.unit, digits.counts.stream().map(BigInteger::new).toList()));
  }
}
