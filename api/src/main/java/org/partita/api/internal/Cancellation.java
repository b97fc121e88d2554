package org.partita.api.internal;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How long loops notice that their result is no longer wanted. */
public final class Cancellation {
  private static final long POLL_NANOS = 20_000_000;
  private static final ThreadLocal<@Nullable BooleanSupplier> SIGNAL = new ThreadLocal<>();

  private Cancellation() {}

  /**
   * Does some work on this thread, during which {@link #check} also heeds a signal. Interrupting
   * the thread instead would close its files.
   */
  public static <T> T heeding(BooleanSupplier stop, Supplier<T> work) {
    BooleanSupplier outer = SIGNAL.get();
    long[] nextPoll = {System.nanoTime() + POLL_NANOS};
    SIGNAL.set(
        () -> {
          if (System.nanoTime() - nextPoll[0] < 0) {
            return false;
          }
          nextPoll[0] = System.nanoTime() + POLL_NANOS;
          return stop.getAsBoolean();
        });
    try {
      return work.get();
    } finally {
      SIGNAL.set(outer);
    }
  }

  /** Throws if this thread has been interrupted. */
  public static void check() {
    BooleanSupplier signal = SIGNAL.get();
    if (Thread.currentThread().isInterrupted() || (signal != null && signal.getAsBoolean())) {
      throw new CancellationException();
    }
  }
}
