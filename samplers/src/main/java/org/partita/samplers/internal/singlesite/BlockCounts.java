package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;
import static org.partita.samplers.internal.singlesite.BitOperations.selectRows;

import java.util.Arrays;

/**
 * Counts set bits lane by lane for every site of a block, and lets each count choose a random bit.
 * Each digit of the counts is a row of words.
 */
final class BlockCounts {
  private final long[][] digits;
  private final long[] carries;
  private final long[][] chosen;
  private final long[][] candidates;
  private int size;
  private int most;

  /** No count will be above {@code largest}, and no block larger than {@code width}. */
  BlockCounts(int largest, int width) {
    this.digits = new long[digitsOf(largest)][width];
    this.carries = new long[width];
    this.chosen = new long[largest + 1][width];
    this.candidates = new long[largest + 1][];
  }

  private static int digitsOf(int count) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(count);
  }

  void start(int sites) {
    size = sites;
    most = 0;
    for (long[] digit : digits) {
      Arrays.fill(digit, 0, size, 0);
    }
  }

  /** Adds 1 where a bit of the first row is clear, and 1 where a bit of the second is set. */
  void addClearAndSet(long[] first, long[] second) {
    long[] ones = digits[0];
    long[] carries = this.carries;
    for (int i = 0; i < size; i++) {
      long one = ones[i];
      long set = second[i];
      long equal = first[i] ^ set;
      carries[i] = select(equal, set, one);
      ones[i] = ~(one ^ equal);
    }
    most += 2;
    for (int digit = 1; digit < digitsOf(most); digit++) {
      addCarries(digits[digit], carries, size);
    }
  }

  private static void addCarries(long[] digit, long[] carries, int size) {
    for (int i = 0; i < size; i++) {
      long old = digit[i];
      long carry = carries[i];
      digit[i] = old ^ carry;
      carries[i] = old & carry;
    }
  }

  /** A row that has, in each lane, the coin of the case at {@code first} plus its count. */
  long[] choose(CaseCoins coins, int first) {
    for (int count = 0; count <= most; count++) {
      candidates[count] = coins.of(first + count);
    }
    int used = 0;
    // Each binary digit of the count rules out half of the remaining rows.
    for (int digit = 0, last = most; last > 0; digit++, last /= 2) {
      for (int j = 0; j <= last / 2; j++) {
        long[] even = candidates[2 * j];
        long[] odd = candidates[Math.min(last, 2 * j + 1)];
        candidates[j] =
            even == odd ? even : selectRows(digits[digit], odd, even, chosen[used++], size);
      }
    }
    return candidates[0];
  }
}
