package org.partita.estimator.internal.run;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.Cancellation;

/**
 * A loop whose pieces are taken by the calling thread, and by any helpers that an executor starts
 * in time. The caller never waits for a helper that has not begun, so a busy executor cannot block
 * it.
 */
final class SharedLoop {
  private final int count;
  private final IntConsumer piece;
  private int next;
  private int running;
  private @Nullable Throwable failure;

  private SharedLoop(int count, IntConsumer piece) {
    this.count = count;
    this.piece = piece;
  }

  static void run(int count, IntConsumer piece, Executor executor, int helpers) {
    SharedLoop loop = new SharedLoop(count, piece);
    try {
      for (int i = 0; i < Math.min(helpers, count - 1); i++) {
        executor.execute(loop::work);
      }
    } catch (RejectedExecutionException full) {
      // The caller does the work that a helper would have done.
    }
    loop.work();
    loop.awaitHelpers();
  }

  private void work() {
    for (int index = claim(); index < count; index = claim()) {
      Throwable thrown = null;
      try {
        Cancellation.check();
        piece.accept(index);
      } catch (RuntimeException | Error e) {
        thrown = e;
      }
      finish(thrown);
    }
  }

  private synchronized int claim() {
    if (failure != null || next == count) {
      return count;
    }
    running++;
    return next++;
  }

  private synchronized void finish(@Nullable Throwable thrown) {
    failure = failure == null ? thrown : failure;
    running--;
    notifyAll();
  }

  private synchronized void awaitHelpers() {
    try {
      while (running > 0) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }
}
