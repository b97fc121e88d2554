package org.partita.estimator.internal.run;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.partita.api.BadInputException;
import org.partita.api.internal.elimination.Parallel;

/** Runs tasks on an {@link Executor}, a few ahead of the one that is merged next. */
public final class ExecutorRunner implements TaskRunner {
  private static final int POLL_MILLIS = 20;
  private static final int TASKS_AHEAD_PER_THREAD = 4;

  private final Executor executor;
  private final int threads;
  private final Runnable onClose;

  private ExecutorRunner(Executor executor, int threads, Runnable onClose) {
    this.executor = executor;
    this.threads = threads;
    this.onClose = onClose;
  }

  /** A runner with a pool of its own, which it shuts down when it is closed. */
  public static ExecutorRunner withThreads(int threads) {
    ExecutorService pool =
        Executors.newFixedThreadPool(
            threads,
            work -> {
              Thread thread = new Thread(work, "partita-worker");
              thread.setDaemon(true);
              return thread;
            });
    return new ExecutorRunner(pool, threads, pool::shutdownNow);
  }

  /**
   * A runner that keeps about so many threads of a caller's executor busy, and never shuts it down.
   */
  public static ExecutorRunner on(Executor executor, int threads) {
    return new ExecutorRunner(executor, threads, () -> {});
  }

  @Override
  public <C extends Serializable, R extends Record> void run(
      C context, Round<C, R> round, BooleanSupplier stop) {
    Deque<Future<Task.Result<R>>> pending = new ArrayDeque<>();
    try {
      for (long index = 0; index < round.size(); index++) {
        while (pending.size() < TASKS_AHEAD_PER_THREAD * threads
            && index + pending.size() < round.size()) {
          Task<C, R> task = round.tasks().apply(index + pending.size());
          FutureTask<Task.Result<R>> future = new FutureTask<>(() -> task.run(context));
          pending.add(future);
          submit(future);
          if (pending.getFirst().isDone()) {
            // An executor may run tasks on the calling thread, and must not get far ahead then.
            break;
          }
        }
        Task.Result<R> result = await(pending.getFirst(), stop);
        pending.removeFirst();
        if (!round.merger().merge(index, result)) {
          return;
        }
      }
    } finally {
      // Last first, so that no freed thread starts a task that is about to be cancelled.
      pending.descendingIterator().forEachRemaining(future -> future.cancel(true));
    }
  }

  private void submit(Runnable work) {
    try {
      executor.execute(work);
    } catch (RejectedExecutionException e) {
      throw new BadInputException(
          "The executor refused a task. It must stay open, and queue up to "
              + TASKS_AHEAD_PER_THREAD * threads
              + " tasks.",
          e);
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
  public Parallel parallel() {
    return (count, piece) -> SharedLoop.run(count, piece, executor, threads - 1);
  }

  @Override
  public void close() {
    onClose.run();
  }
}
