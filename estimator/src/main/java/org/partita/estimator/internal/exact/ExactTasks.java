package org.partita.estimator.internal.exact;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.partita.api.RefusalException;
import org.partita.api.internal.elimination.Computation;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.EnergyMoments;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactMarginals;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.api.internal.elimination.Parallel;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * The tasks of one solver, whose search or cap is {@code effort} counted nanoseconds. Their sums
 * lack the constants that were taken off the model.
 */
record ExactTasks(ExactSolver solver, double effort) implements Serializable {
  /** The one sum that a capped job found, or none. */
  record Attempt(List<Elimination.Value> found) implements Serializable {}

  /** The marginals that a job found, or none. */
  record FoundMarginals(List<ExactMarginals> found) implements Serializable {}

  static ExactTasks of(ExactChooser.Step step) {
    return new ExactTasks(step.candidate().solver(), step.effort());
  }

  private interface Work<R> extends Serializable {
    R on(ExactJob job, Parallel parallel);
  }

  private record OnJob<R extends Record>(String name, ExactSolver solver, double beta, Work<R> work)
      implements NamedTask<TaskContext, R> {
    @Override
    public Task.Result<R> run(TaskContext context) {
      ExactJob job = solver.offer(context.sums(), beta).orElseThrow();
      return new Task.Result<>(work.on(job, context.sums().parallel()), Spending.NONE);
    }
  }

  /** Finds a plan, and says what the sum would cost by it. */
  NamedTask<TaskContext, Elimination.Size> survey(double beta) {
    String by = solver.name().equals(ExactSolver.ELIMINATION) ? "" : " by " + solver.name();
    return new OnJob<>(
        "survey at " + beta + " with a search of " + effort + by,
        solver,
        beta,
        (job, parallel) -> ((ExactJob.Priced) job).price(effort));
  }

  /** The sum at one beta by the plan that was found at some beta. */
  NamedTask<TaskContext, Elimination.Value> sum(double plannedAt, double beta) {
    return new OnJob<>(
        "exact sum at " + beta,
        solver,
        plannedAt,
        (job, parallel) -> ((ExactJob.Priced) job).sumAt(beta, effort, parallel));
  }

  /** What the moments at one beta would cost, with their tables, by the plan found at a beta. */
  NamedTask<TaskContext, Elimination.Size> surveyMoments(double beta) {
    return new OnJob<>(
        "survey for moments at " + beta + " with a search of " + effort + " by " + solver.name(),
        solver,
        beta,
        (job, parallel) -> withSetup(job, ((ExactJob.Priced) job).moments(beta, effort)));
  }

  /** On one thread, since the points of a curve are worked on side by side. */
  NamedTask<TaskContext, EnergyMoments> moments(double plannedAt, double beta) {
    return new OnJob<>(
        "exact moments at " + beta,
        solver,
        plannedAt,
        (job, parallel) ->
            ((ExactJob.Priced) job)
                .moments(beta, effort)
                .orElseThrow(
                    () ->
                        new RefusalException(
                            "The exact solver '" + solver.name() + "' gives no curve."))
                .run(Parallel.SERIAL));
  }

  NamedTask<TaskContext, Elimination.Size> surveyMarginals(double beta) {
    return new OnJob<>(
        "survey for marginals at " + beta + " with a search of " + effort + " by " + solver.name(),
        solver,
        beta,
        (job, parallel) -> withSetup(job, marginalsOf(job)));
  }

  /** The marginals by a priced job's plan, or within a capped job's cap. */
  NamedTask<TaskContext, FoundMarginals> marginals(double beta) {
    return new OnJob<>(
        "exact marginals at " + beta + " with an effort of " + effort + " by " + solver.name(),
        solver,
        beta,
        (job, parallel) ->
            new FoundMarginals(
                (job instanceof ExactJob.Capped capped
                        ? capped.marginalsWithin(effort, parallel)
                        : marginalsOf(job).map(plan -> plan.run(parallel)))
                    .stream().toList()));
  }

  private Optional<Computation<ExactMarginals>> marginalsOf(ExactJob job) {
    return ((ExactJob.Priced) job).marginals(effort, WorkBudget.tableBytes());
  }

  private static Elimination.Size withSetup(ExactJob job, Optional<? extends Computation<?>> work) {
    Elimination.Size size = work.map(Computation::size).orElse(ExactChooser.Candidate.NO_PRICE);
    return new Elimination.Size(size.nanos() + job.setup().nanos(), size.bytes(), size.width());
  }

  NamedTask<TaskContext, Attempt> attempt(double beta) {
    return new OnJob<>(
        "exact sum at " + beta + " within " + effort + " by " + solver.name(),
        solver,
        beta,
        (job, parallel) ->
            new Attempt(((ExactJob.Capped) job).sumWithin(effort, parallel).stream().toList()));
  }
}
