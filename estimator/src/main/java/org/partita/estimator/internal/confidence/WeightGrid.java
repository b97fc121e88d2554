package org.partita.estimator.internal.confidence;

import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Counts weights on a geometric grid, since they may come by the million. Each is rounded to one of
 * its two neighbours at random, which keeps its mean. A weight below a point of the grid is never
 * rounded above it.
 */
public final class WeightGrid {
  private final double logOrigin;
  private final double step;
  private final UniformRandomProvider random;
  private final SortedMap<Double, Long> counts = new TreeMap<>();

  /** The logs of the grid's points are {@code logOrigin} plus the multiples of {@code step}. */
  public WeightGrid(double logOrigin, double step, UniformRandomProvider random) {
    this.logOrigin = logOrigin;
    this.step = step;
    this.random = random;
  }

  /** Adds a weight, given as the log of its ratio to the origin. */
  public void add(double logRatio) {
    double height = logRatio / step;
    double below = Math.floor(height);
    boolean up = random.nextDouble() < Math.expm1((height - below) * step) / Math.expm1(step);
    counts.merge(up ? below + 1 : below, 1L, Long::sum);
  }

  public Weights weights() {
    return new Weights(
        counts.keySet().stream().mapToDouble(point -> logOrigin + point * step).toArray(),
        counts.values().stream().mapToLong(count -> count).toArray());
  }
}
