package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.majority;
import static org.partita.samplers.internal.singlesite.BitOperations.select;

/** Counts set bits lane by lane, and lets each lane's count choose one of several random bits. */
final class LaneCounts {
  private final long[] digits = new long[Integer.SIZE];
  private final long[] choices;
  private final int used;
  private final int most;

  /** No count will be above {@code largest}. */
  LaneCounts(int largest) {
    this.choices = new long[largest + 2];
    this.most = largest;
    this.used = Integer.SIZE - Integer.numberOfLeadingZeros(largest);
  }

  /** Starts a count from 0. */
  void start() {
    for (int digit = 0; digit < used; digit++) {
      digits[digit] = 0;
    }
  }

  void add(long word) {
    long carry = word;
    for (int digit = 0; digit < used; digit++) {
      digits[digit] ^= carry;
      carry &= ~digits[digit];
    }
  }

  /** In each lane, bit {@code i} of the row for its count. */
  long choose(long[][] rows, int i) {
    for (int count = 0; count <= most; count++) {
      choices[count] = rows[count][i];
    }
    // Each binary digit of the count rules out half of the remaining rows.
    for (int digit = 0; digit < used; digit++) {
      for (int j = 0; j <= most >> (digit + 1); j++) {
        choices[j] = select(digits[digit], choices[2 * j + 1], choices[2 * j]);
      }
    }
    return choices[0];
  }

  /** The same for a count of eight words, with no loop. */
  static long chooseByEight(
      long[][] rows, int i, long a, long b, long c, long d, long e, long f, long g, long h) {
    long onesOfSix = a ^ b ^ c ^ d ^ e ^ f;
    long firstCarry = majority(a, b, c);
    long secondCarry = majority(d, e, f);
    long thirdCarry = (a ^ b ^ c) & (d ^ e ^ f);
    long lastCarry = majority(onesOfSix, g, h);
    long twos = firstCarry ^ secondCarry ^ thirdCarry ^ lastCarry;
    long manyCarries = majority(firstCarry, secondCarry, thirdCarry);
    long overflow = (twos ^ lastCarry) & lastCarry;
    long ones = onesOfSix ^ g ^ h;
    return select(
        manyCarries & overflow,
        rows[8][i],
        select(
            manyCarries | overflow,
            ofFour(rows, 4, i, twos, ones),
            ofFour(rows, 0, i, twos, ones)));
  }

  private static long ofFour(long[][] rows, int first, int i, long twos, long ones) {
    return select(
        twos,
        select(ones, rows[first + 3][i], rows[first + 2][i]),
        select(ones, rows[first + 1][i], rows[first][i]));
  }
}
