package org.partita.api.internal;

import java.io.Serializable;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Runs tasks somewhere, and merges their results on the calling thread in index order. */
public interface TaskRunner extends AutoCloseable {
  /**
   * Runs a round until it is complete or ends itself.
   *
   * @throws CancellationException soon after {@code stop} turns true
   */
  <C extends Serializable> void run(C context, Round<C> round, BooleanSupplier stop);

  /** How many tasks can run at once. */
  int parallelism();

  @Override
  void close();
}
