package org.partita.api.internal;

import java.util.concurrent.CancellationException;

/** How long loops notice that their result is no longer wanted. */
public final class Cancellation {
  private Cancellation() {}

  /** Throws if this thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }
}
