package org.partita.estimator.internal.exact;

import java.io.Serializable;
import java.util.List;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.api.internal.elimination.Parallel;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;

/**
 * The tasks of one solver, whose search or cap is {@code effort} counted nanoseconds. Their sums
 * lack the constants that were taken off the model.
 */
record ExactTasks(ExactSolver solver, double effort) implements Serializable {
  /** The one sum that a capped job found, or none. */
  record Attempt(List<Elimination.Value> found) implements Serializable {}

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

  /** The same on one thread, since the sums of a curve run side by side. */
  NamedTask<TaskContext, Elimination.Value> sumForCurve(double plannedAt, double beta) {
    return new OnJob<>(
        "exact sum for the curve at " + beta,
        solver,
        plannedAt,
        (job, parallel) -> ((ExactJob.Priced) job).sumAt(beta, effort, Parallel.SERIAL));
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
