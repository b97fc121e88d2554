package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Some probabilities, called rungs, for each position of a block, prepared for {@link NestedCoins}.
 *
 * <p>With r rungs, let {@code m = CELLS + r}. Each probability p is split as {@code p m = whole + r
 * rest}, where the whole part is an integer up to {@code CELLS} and the rest lies in [0, 1]. The
 * gaps between the sorted probabilities are rounded down one by one, so both parts rise with p.
 * Each gap loses under 1, which keeps the rest within 1. The split is exact up to the rounding of
 * doubles, and exact for 0 and 1.
 *
 * @param wholes for each rung, its whole part at each position, or once if all positions agree.
 *     {@code CELLS} is stored as -1, whose digits are all set, so that every integer is below it.
 * @param rests the other parts, with the rungs of one position side by side
 * @param meanSkip the mean of an exponential whose floor counts the lanes between two that use the
 *     rests
 */
record Ladder(long[][] wholes, double[] rests, double meanSkip) {
  static final int DIGITS = 12;
  static final int CELLS = 1 << DIGITS;

  /** The same probabilities at every position. */
  static Ladder of(double... probabilities) {
    return of(1, position -> probabilities);
  }

  static Ladder of(int positions, IntFunction<double[]> probabilitiesAt) {
    int rungs = probabilitiesAt.apply(0).length;
    Ladder ladder =
        new Ladder(
            new long[rungs][positions],
            new double[rungs * positions],
            1 / Math.log1p((double) rungs / CELLS));
    IntStream.range(0, positions).forEach(at -> ladder.split(at, probabilitiesAt.apply(at)));
    return ladder;
  }

  int rungs() {
    return wholes.length;
  }

  boolean isUniform() {
    return rests.length == wholes.length;
  }

  private void split(int position, double[] probabilities) {
    int rungs = rungs();
    double[] sorted = probabilities.clone();
    Arrays.sort(sorted);
    double previous = 0;
    long whole = 0;
    double rest = 0;
    for (double probability : sorted) {
      whole = Math.min(CELLS, whole + (long) ((probability - previous) * (CELLS + rungs)));
      rest = Math.max(rest, (probability * (CELLS + rungs) - (double) whole) / rungs);
      previous = probability;
      for (int rung = 0; rung < rungs; rung++) {
        if (probabilities[rung] == probability) {
          wholes[rung][position] = whole == CELLS || probability == 1 ? -1 : whole;
          rests[position * rungs + rung] = probability == 1 ? 1 : rest;
        }
      }
    }
  }
}
