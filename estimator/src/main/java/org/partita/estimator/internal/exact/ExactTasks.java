package org.partita.estimator.internal.exact;

import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;

/**
 * The tasks of the exact method. Each names the counted work of the search that finds its order.
 */
public final class ExactTasks {

  private ExactTasks() {}

  /** Finds an order, and says what the sum would cost in it. */
  public record Survey(double beta, double searchNanos)
      implements NamedTask<TaskContext, Elimination.Size> {
    @Override
    public String name() {
      return "survey at " + beta + " with a search of " + searchNanos;
    }

    @Override
    public Task.Result<Elimination.Size> run(TaskContext context) {
      return new Task.Result<>(context.sums().at(beta).exactSize(searchNanos), Spending.NONE);
    }
  }

  /**
   * The sum at one beta in the order that was found for some beta, without the constants that were
   * taken off the model.
   */
  public record Sum(double orderedAt, double beta, double searchNanos)
      implements NamedTask<TaskContext, Elimination.Value> {
    @Override
    public String name() {
      return "exact sum at " + beta;
    }

    @Override
    public Task.Result<Elimination.Value> run(TaskContext context) {
      Elimination ordered = context.sums().at(orderedAt);
      Parallel parallel = context.sums().parallel();
      return new Task.Result<>(
          beta == orderedAt
              ? ordered.exactValue(searchNanos, parallel)
              : ordered.exactValueAt(beta, searchNanos, parallel),
          Spending.NONE);
    }
  }

  /** The sum at a beta of the curve, in the order that was found for another. */
  record SumInOrder(double orderedAt, double beta, double searchNanos)
      implements NamedTask<TaskContext, Elimination.Value> {
    @Override
    public String name() {
      return "exact sum for the curve at " + beta;
    }

    @Override
    public Task.Result<Elimination.Value> run(TaskContext context) {
      return new Task.Result<>(
          context.sums().at(orderedAt).exactValueAt(beta, searchNanos, Parallel.SERIAL),
          Spending.NONE);
    }
  }
}
