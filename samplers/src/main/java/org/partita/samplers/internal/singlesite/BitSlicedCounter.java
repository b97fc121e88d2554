package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.majority;

import java.util.Arrays;
import org.partita.api.Chains;

/**
 * Counts, for each of the 64 bit positions, how many words have that bit set. It keeps one word for
 * each binary digit of the counts, and adds with carry-save adders (the Harley-Seal method).
 */
final class BitSlicedCounter {
  /** The most words in one call of {@link #add}. */
  static final int BLOCK = 1024;

  /** Word {@code i} holds binary digit {@code i} of each lane's count. */
  private final long[] countDigits = new long[Integer.SIZE];

  /** Where the caller puts the words to be counted. */
  final long[] buffer = new long[BLOCK];

  /** Counts the first {@code count} words of the buffer, and overwrites them. */
  void add(int count) {
    long[] words = buffer;
    int left = count;
    for (int level = 0; left > 0; level += 2) {
      long ones = countDigits[level];
      long twos = countDigits[level + 1];
      while (left % 4 != 0) {
        words[left++] = 0;
      }
      left /= 4;
      for (int i = 0; i < left; i++) {
        long a = words[4 * i];
        long b = words[4 * i + 1];
        long c = words[4 * i + 2];
        long d = words[4 * i + 3];
        long firstCarry = majority(a, b, ones);
        ones ^= a ^ b;
        long secondCarry = majority(c, d, ones);
        ones ^= c ^ d;
        words[i] = majority(firstCarry, secondCarry, twos);
        twos ^= firstCarry ^ secondCarry;
      }
      countDigits[level] = ones;
      countDigits[level + 1] = twos;
      left = left == 1 && words[0] == 0 ? 0 : left;
    }
  }

  /** Adds {@code scale} times each lane's count to its total, and starts again from zero. */
  void drain(double scale, double[] totals) {
    int used = countDigits.length;
    while (used > 0 && countDigits[used - 1] == 0) {
      used--;
    }
    for (int lane = 0; lane < Chains.LANES; lane++) {
      long count = 0;
      for (int level = 0; level < used; level++) {
        count |= (countDigits[level] >>> lane & 1) << level;
      }
      totals[lane] += scale * (double) count;
    }
    Arrays.fill(countDigits, 0, used, 0);
  }
}
