package org.partita.estimator.internal.run;

import java.util.function.LongFunction;

/**
 * A numbered list of tasks, and the merging of their results in that order.
 *
 * @param tasks the task at each index. It must not depend on results of this round.
 */
public record Round<C, R extends Record>(
    long size, LongFunction<? extends Task<C, R>> tasks, Round.Merger<Task.Result<R>> merger) {
  /** Takes results in the order of their indices. */
  @FunctionalInterface
  public interface Merger<T> {
    /** Returns whether the round should go on. */
    boolean merge(long index, T result);
  }
}
