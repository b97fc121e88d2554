package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/** Adds up the coefficients of equal products. One instance serves many buckets in turn. */
final class TermSums {
  /** A term is tabulated over its variables, so one with more joint values is dropped. */
  private static final double MOST_ENTRIES = 0x1p24;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private long[] keys = new long[64];
  private double[] sums = new double[64];
  private int[] slotOf = new int[64];

  /** Open addressing: each slot holds a term's number plus one, or 0. */
  private int[] slots = new int[256];

  private int size;
  private long additions;

  /** The terms that a {@link Threshold} kept, and at least the greatest value of the rest. */
  record Kept(Terms terms, double excess) {}

  /** How many terms were ever added, which measures the work. */
  long additions() {
    return additions;
  }

  void add(long key, double coefficient) {
    additions++;
    int slot = slot(key);
    if (slots[slot] != 0) {
      sums[slots[slot] - 1] += coefficient;
      return;
    }
    keys[size] = key;
    sums[size] = coefficient;
    slotOf[size] = slot;
    slots[slot] = ++size;
    if (size == keys.length) {
      grow();
    }
  }

  private int slot(long key) {
    int mask = slots.length - 1;
    int slot = (int) ((key * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    keys = Arrays.copyOf(keys, 2 * size);
    sums = Arrays.copyOf(sums, 2 * size);
    slotOf = new int[2 * size];
    slots = new int[8 * size];
    for (int term = 0; term < size; term++) {
      slotOf[term] = slot(keys[term]);
      slots[slotOf[term]] = term + 1;
    }
  }

  /** Takes the sums out, in the order of their keys, so that equal functions have equal terms. */
  Kept drain(Layout layout, Threshold threshold) {
    long[] kept = new long[size];
    int count = 0;
    double excess = 0;
    for (int term = 0; term < size; term++) {
      double rounded = threshold.apply(sums[term]);
      if (rounded != 0 && layout.entries(keys[term]) > MOST_ENTRIES) {
        rounded = 0;
      }
      if (rounded != sums[term]) {
        excess += Math.abs(sums[term] - rounded) * layout.magnitude(keys[term]);
      }
      sums[term] = rounded;
      if (rounded != 0) {
        kept[count++] = keys[term];
      }
    }
    kept = Arrays.copyOf(kept, count);
    Arrays.sort(kept);
    double[] coefficients = new double[count];
    for (int term = 0; term < count; term++) {
      coefficients[term] = sums[slots[slot(kept[term])] - 1];
    }
    for (; size > 0; size--) {
      slots[slotOf[size - 1]] = 0;
    }
    return new Kept(new Terms(layout, kept, coefficients), excess);
  }
}
