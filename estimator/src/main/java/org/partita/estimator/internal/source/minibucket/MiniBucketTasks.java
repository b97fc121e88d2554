package org.partita.estimator.internal.source.minibucket;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.confidence.WeightGrid;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.TaskEvidence;

/**
 * The tasks that build mini-bucket tables and draw from them. Any machine rebuilds the tables from
 * their recipe. Another version or machine may get a greater U than the bets name, and then draws
 * nothing.
 */
final class MiniBucketTasks {
  /** Weights are rounded to a grid with this many points for each halving. */
  private static final int POINTS_PER_HALVING = 4;

  private static final double GRID_STEP = Math.log(2) / POINTS_PER_HALVING;

  /** Two builds may run at once, beside the tables that are in use. */
  private static final double HEAP_FACTOR = 2.3;

  private MiniBucketTasks() {}

  /** What a task does. */
  enum Kind {
    BUILD,
    DRAWS,
    POPULATION
  }

  /**
   * The details of a task.
   *
   * @param count the draws, or the members of the population; for a build, the largest tables that
   *     may follow
   * @param floor see {@link MiniBucketBound.Drawer#draw}
   * @param logBound the ln U that the task's bets name
   */
  record Job(
      Kind kind,
      double beta,
      Elimination.Recipe recipe,
      long count,
      double floor,
      double logBound,
      Guarantee basis)
      implements Serializable {}

  /**
   * What a build found.
   *
   * @param logBound ln U, on the scale of Z; infinite if the tables did not fit the heap
   * @param larger the cost of each doubling of the tables, in turn
   */
  record Built(
      double logBound,
      double allowance,
      boolean exact,
      int drawnVariables,
      int rounds,
      double bytes,
      List<Elimination.Size> larger) {}

  /** The counted work that some draws took. */
  record Effort(double nanos) {}

  record Running(Job job, long index) implements Task<TaskContext, TaskEvidence> {
    @Override
    public Task.Result<TaskEvidence> run(TaskContext context) {
      return job.kind == Kind.BUILD
          ? new Task.Result<>(build(context.sums(), job), Spending.NONE)
          : draw(context, job, index);
    }
  }

  private static TaskEvidence build(EliminationCache sums, Job job) {
    if (!WorkBudget.fitsHeap(sums.preparationBytes())) {
      return beyondTheHeap(sums.preparationBytes());
    }
    Elimination elimination = sums.at(job.beta);
    Elimination.Recipe recipe = job.recipe;
    double bytes = elimination.miniBucketSize(recipe).bytes();
    if (!WorkBudget.fitsHeap(HEAP_FACTOR * bytes)) {
      return beyondTheHeap(HEAP_FACTOR * bytes);
    }
    // Smaller tables stay until draws begin, since they may still turn out to be the best.
    MiniBucketBound tables = sums.miniBuckets(job.beta, recipe, other -> true);
    double logBound = onScaleOfZ(sums, job, tables);
    double allowance =
        logBound == LogMath.ZERO
            ? 0
            : 2
                * (tables.allowance()
                    + Rounding.inSum(sums.constants(job.beta))
                    + Rounding.inSum(logBound));
    List<Elimination.Size> larger =
        tables.isExact()
            ? List.of()
            : elimination.largerMiniBucketSizes(recipe, tables.rounds(), job.count);
    return new TaskEvidence(
        List.of(),
        List.of(
            FixedEnds.certain(
                tables.isExact() ? logBound - allowance : LogMath.ZERO,
                logBound + allowance,
                job.basis)),
        Fields.of(
            new Built(
                logBound,
                allowance,
                tables.isExact(),
                tables.drawnVariables(),
                tables.rounds(),
                bytes,
                larger)));
  }

  private static TaskEvidence beyondTheHeap(double bytes) {
    return new TaskEvidence(
        List.of(),
        List.of(),
        Fields.of(new Built(Double.POSITIVE_INFINITY, 0, false, 0, 0, 2 * bytes, List.of())));
  }

  private static double onScaleOfZ(EliminationCache sums, Job job, MiniBucketBound tables) {
    return tables.logBound() == LogMath.ZERO
        ? LogMath.ZERO
        : ComputedValue.ofSum(0, tables.logBound(), Arrays.stream(sums.constants(job.beta)).sum())
            .lnZ();
  }

  private static Task.Result<TaskEvidence> draw(TaskContext context, Job job, long index) {
    EliminationCache sums = context.sums();
    MiniBucketBound tables = sums.miniBuckets(job.beta, job.recipe, other -> false);
    double logBound = onScaleOfZ(sums, job, tables);
    if (job.kind == Kind.DRAWS && !(logBound + tables.allowance() <= job.logBound)) {
      // No random number has been drawn, so leaving these weights out favours none.
      return new Task.Result<>(
          new TaskEvidence(
              List.of(Weights.each(), Weights.each()), List.of(), Fields.of(new Effort(0))),
          Spending.NONE);
    }
    UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
    MiniBucketBound.Drawer drawer = tables.drawer(random);
    List<Weights> weights;
    if (job.kind == Kind.POPULATION) {
      weights = List.of(Weights.each(logBound + drawer.population((int) job.count)));
    } else {
      Weights counted = onGrid(job, logBound - job.logBound, drawer, random);
      weights = List.of(counted, counted);
    }
    return new Task.Result<>(
        new TaskEvidence(weights, List.of(), Fields.of(new Effort(drawer.nanos()))),
        new Spending(0, (double) drawer.visits() / Math.max(1, context.model().sites()), 0));
  }

  private static Weights onGrid(
      Job job, double logOfTopShare, MiniBucketBound.Drawer drawer, UniformRandomProvider random) {
    WeightGrid grid = new WeightGrid(job.logBound, GRID_STEP, random);
    for (long draw = 0; draw < job.count; draw++) {
      Cancellation.check();
      double logShare = logOfTopShare + drawer.draw(job.floor);
      if (logShare > 0) {
        throw new RefusalException(
            "A mini-bucket draw exceeded its bound. The machines of this run do not compute the same tables.");
      }
      grid.add(logShare);
    }
    return grid.weights();
  }
}
