package org.partita.elimination.internal.minibucket;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Every random choice of a draw. Choices have whole-number odds, so the probability that each
 * really had is known exactly, and a test can enumerate them all.
 */
@FunctionalInterface
interface Chance {
  /** An index below {@code count}, each as likely as the rise of {@code cumulative} there. */
  int pick(long[] cumulative, int count);

  static Chance of(UniformRandomProvider random) {
    return (cumulative, count) -> {
      long target = random.nextLong(cumulative[count - 1]);
      int low = 0;
      for (int high = count - 1; low < high; ) {
        int middle = (low + high) >>> 1;
        if (cumulative[middle] > target) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    };
  }
}
