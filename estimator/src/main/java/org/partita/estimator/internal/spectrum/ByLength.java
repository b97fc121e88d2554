package org.partita.estimator.internal.spectrum;

import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * What tasks of each length have gathered. Much shorter tasks lag too far behind equilibrium to be
 * pooled with the longest, and are dropped.
 */
final class ByLength<T> {
  private static final double MOST_POOLED_SHORTNESS = 4;

  private final NavigableMap<Double, T> gathered = new TreeMap<>();
  private final Supplier<T> empty;

  ByLength(Supplier<T> empty) {
    this.empty = empty;
  }

  T at(double length) {
    gathered.headMap(length / MOST_POOLED_SHORTNESS).clear();
    return gathered.computeIfAbsent(length, key -> empty.get());
  }

  Collection<T> longest() {
    return gathered.values();
  }
}
