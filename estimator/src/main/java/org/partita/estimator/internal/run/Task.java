package org.partita.estimator.internal.run;

import java.io.Serializable;

/**
 * A piece of work described by plain data. Its result depends on that data and the shared context
 * alone, so it is the same on any thread or machine.
 *
 * @param <C> the context that all the tasks of a run share
 * @param <R> a record that {@link Fields} can hold
 */
public interface Task<C, R extends Record> extends Serializable {
  Result<R> run(C context);

  /** What a task found, and the sampling that it took. */
  record Result<R>(R value, Spending spent) implements Serializable {}
}
