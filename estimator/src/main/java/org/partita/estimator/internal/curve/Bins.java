package org.partita.estimator.internal.curve;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Weighted values, gathered in bins. A bin keeps its mean, so a bin that holds one energy level
 * gives that level exactly.
 */
final class Bins {
  private static final int COLUMNS = 4;
  private static final int REMEMBERED = 1 << 10;

  /** The sums of the values that were nearest to one centre. */
  static final class Bin {
    final double centre;
    double weight;
    private double offsets;

    /** The weighted sum of a second quantity that came with each value. */
    double companions;

    private Bin(double centre) {
      this.centre = centre;
    }

    double mean() {
      return centre + offsets / weight;
    }
  }

  private final NavigableMap<Double, Bin> bins = new TreeMap<>();

  /** A search of the tree for every lane would cost as much as the sweep of a small model. */
  private final @Nullable Bin[] recent = new Bin[REMEMBERED];

  /** Adds a value to the bin at the nearest multiple of a width. */
  void add(double value, double width, double weight, double companion) {
    double multiple = Math.rint(value / width) + 0.0;
    double centre = multiple * width;
    int slot = (int) (long) multiple & (REMEMBERED - 1);
    Bin bin = recent[slot];
    if (bin == null || bin.centre != centre) {
      bin = bins.computeIfAbsent(centre, Bin::new);
      recent[slot] = bin;
    }
    bin.weight += weight;
    bin.offsets += weight * (value - centre);
    bin.companions += weight * companion;
  }

  /** Adds what {@link #packed} gave. */
  void addAll(double[] packed) {
    for (int at = 0; at < packed.length; at += COLUMNS) {
      Bin bin = bins.computeIfAbsent(packed[at], Bin::new);
      bin.weight += packed[at + 1];
      bin.offsets += packed[at + 2];
      bin.companions += packed[at + 3];
    }
  }

  double[] packed() {
    return bins.values().stream()
        .flatMapToDouble(
            bin -> DoubleStream.of(bin.centre, bin.weight, bin.offsets, bin.companions))
        .toArray();
  }

  /** The bins, in the order of their means. */
  List<Bin> sorted() {
    return bins.values().stream().sorted(Comparator.comparingDouble(Bin::mean)).toList();
  }

  /** The bin with the same centre as one of another set, or an empty one. */
  Bin like(Bin other) {
    Bin bin = bins.get(other.centre);
    return bin == null ? new Bin(other.centre) : bin;
  }
}
