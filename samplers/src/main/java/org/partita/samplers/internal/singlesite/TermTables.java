package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.Chains;

/**
 * A sum of real terms that each count where two bits differ, for 64 lanes at once. The terms are
 * taken four at a time, and a lane looks up their sum among the sixteen that they can have.
 *
 * @param ends for each term, the indices of its two words
 * @param sums sixteen for each four terms
 */
record TermTables(int[] ends, double[] sums) {
  private static final long EVEN_BITS = 0x5555555555555555L;
  private static final long EVEN_PAIRS = 0x3333333333333333L;

  /** Collects terms. */
  static final class Builder {
    private final IntStream.Builder ends = IntStream.builder();
    private final DoubleStream.Builder sums = DoubleStream.builder();
    private final double[] weights = new double[4];
    private int terms;

    void add(int word, int otherWord, double weight) {
      ends.add(word).add(otherWord);
      weights[terms % 4] = weight;
      terms++;
      for (int pattern = 0; terms % 4 == 0 && pattern < 16; pattern++) {
        double sum = 0;
        for (int term = 0; term < 4; term++) {
          sum += (pattern >> term & 1) * weights[term];
        }
        sums.add(sum);
      }
    }

    TermTables build() {
      while (terms % 4 != 0) {
        add(0, 0, 0);
      }
      return new TermTables(ends.build().toArray(), sums.build().toArray());
    }
  }

  void addTo(double[] totals, long[] words) {
    for (int at = 0; at < ends.length; at += 8) {
      long a = words[ends[at]] ^ words[ends[at + 1]];
      long b = words[ends[at + 2]] ^ words[ends[at + 3]];
      long c = words[ends[at + 4]] ^ words[ends[at + 5]];
      long d = words[ends[at + 6]] ^ words[ends[at + 7]];
      long lowOfEven = select(EVEN_BITS, a, b << 1);
      long lowOfOdd = select(EVEN_BITS, a >>> 1, b);
      long highOfEven = select(EVEN_BITS, c, d << 1);
      long highOfOdd = select(EVEN_BITS, c >>> 1, d);
      addTable(
          totals,
          2 * at,
          select(EVEN_PAIRS, lowOfEven, highOfEven << 2),
          select(EVEN_PAIRS, lowOfOdd, highOfOdd << 2),
          select(EVEN_PAIRS, lowOfEven >>> 2, highOfEven),
          select(EVEN_PAIRS, lowOfOdd >>> 2, highOfOdd));
    }
  }

  /** Hexadecimal digit i of the k-th word says which terms count in lane {@code 4 i + k}. */
  private void addTable(
      double[] totals, int table, long first, long second, long third, long fourth) {
    for (int lane = 0; lane < Chains.LANES; lane += 4) {
      totals[lane] += sums[table + ((int) (first >>> lane) & 15)];
      totals[lane + 1] += sums[table + ((int) (second >>> lane) & 15)];
      totals[lane + 2] += sums[table + ((int) (third >>> lane) & 15)];
      totals[lane + 3] += sums[table + ((int) (fourth >>> lane) & 15)];
    }
  }
}
