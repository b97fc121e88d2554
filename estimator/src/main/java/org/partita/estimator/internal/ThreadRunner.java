package org.partita.estimator.internal;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.partita.api.internal.Round;
import org.partita.api.internal.Task;
import org.partita.api.internal.TaskRunner;

/** Runs tasks on a pool of threads, a few ahead of the one that is merged next. */
public final class ThreadRunner implements TaskRunner {
  private static final int POLL_MILLIS = 20;
  private static final int TASKS_AHEAD_PER_THREAD = 4;

  private final int threads;
  private final ExecutorService pool;

  public ThreadRunner(int threads) {
    this.threads = threads;
    this.pool =
        Executors.newFixedThreadPool(
            threads,
            work -> {
              Thread thread = new Thread(work, "partita-worker");
              thread.setDaemon(true);
              return thread;
            });
  }

  @Override
  public <C extends Serializable> void run(C context, Round<C> round, BooleanSupplier stop) {
    Deque<Future<double[]>> pending = new ArrayDeque<>();
    try {
      for (long index = 0; index < round.size(); index++) {
        while (pending.size() < TASKS_AHEAD_PER_THREAD * threads
            && index + pending.size() < round.size()) {
          Task<C> task = round.task(index + pending.size());
          pending.add(pool.submit(() -> task.run(context)));
        }
        double[] result = await(pending.getFirst(), stop);
        pending.removeFirst();
        if (!round.merge(index, result)) {
          return;
        }
      }
    } finally {
      // Last first, so that no freed thread starts a task that is about to be cancelled.
      pending.descendingIterator().forEachRemaining(future -> future.cancel(true));
    }
  }

  /** Waits for a result, and rethrows a task's own exception as it was. */
  public static <T> T await(Future<T> future, BooleanSupplier stop) {
    while (!stop.getAsBoolean()) {
      try {
        return future.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        // Look at the stop signal again.
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      } catch (ExecutionException e) {
        if (e.getCause() instanceof Error error) {
          throw error;
        }
        throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
      }
    }
    throw new CancellationException();
  }

  @Override
  public int parallelism() {
    return Math.min(threads, Runtime.getRuntime().availableProcessors());
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
