package org.partita.benchmarks.soak;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.partita.api.Listener;
import org.partita.api.Progress;

/** Stops a run after some progress, which is repeatable, or failing that after some time. */
final class RunGuard implements Listener {
  private final int progressLimit;
  private final AtomicInteger reports = new AtomicInteger();
  private final long startNanos = System.nanoTime();
  private final Duration timeLimit;
  private volatile boolean stoppedByClock;

  RunGuard(int progressLimit, Duration timeLimit) {
    this.progressLimit = progressLimit;
    this.timeLimit = timeLimit;
  }

  @Override
  public void onProgress(Progress progress) {
    reports.incrementAndGet();
  }

  @Override
  public boolean wantsStop() {
    if (reports.get() >= progressLimit) {
      return true;
    }
    stoppedByClock = System.nanoTime() - startNanos > timeLimit.toNanos();
    return stoppedByClock;
  }

  boolean stoppedByClock() {
    return stoppedByClock;
  }
}
