package org.partita.estimator.internal.run;

import java.io.Serializable;
import java.util.function.BooleanSupplier;
import org.partita.api.internal.elimination.Parallel;

/** Runs tasks somewhere, and merges their results on the calling thread in index order. */
public interface TaskRunner extends AutoCloseable {
  /**
   * Runs a round until it is complete or ends itself.
   *
   * @throws java.util.concurrent.CancellationException soon after {@code stop} turns true
   */
  <C extends Serializable, R extends Record> void run(
      C context, Round<C, R> round, BooleanSupplier stop);

  /** How many tasks can run at once. */
  default int parallelism() {
    return 1;
  }

  /** How a task that runs on the driver can spread its own work over the runner's threads. */
  default Parallel parallel() {
    return Parallel.SERIAL;
  }

  @Override
  default void close() {}
}
