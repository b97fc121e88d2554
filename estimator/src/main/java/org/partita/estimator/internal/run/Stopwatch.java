package org.partita.estimator.internal.run;

/** The clock of a run. It can end the run, but never steers it. An infinite limit means none. */
public record Stopwatch(long startNanos, double limitSeconds) {
  public static Stopwatch start(double limitSeconds) {
    return new Stopwatch(System.nanoTime(), limitSeconds);
  }

  public double seconds() {
    return (System.nanoTime() - startNanos) / 1e9;
  }

  public boolean hasLimit() {
    return Double.isFinite(limitSeconds);
  }
}
