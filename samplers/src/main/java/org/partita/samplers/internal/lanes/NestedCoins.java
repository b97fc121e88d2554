package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.partita.api.Chains;
import org.partita.samplers.internal.support.ColorBlocks;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Tosses a coin for each rung of a {@link Ladder}, in each lane, at each position of a block.
 *
 * <p>The coins of one lane at one position are nested, as if one uniform number were compared with
 * every rung: if a coin shows 1, so do all that are at least as likely. Lanes, positions and tosses
 * are independent.
 *
 * <p>With r rungs and {@code m = CELLS + r}, a lane is ordinary with probability {@code CELLS / m}.
 * It then compares a uniform integer below {@code CELLS} with each whole part, which takes one
 * random word for each binary digit, for all lanes at once. The other lanes are found by geometric
 * skips, and compare a uniform double with each rest. A coin therefore shows 1 with probability
 * {@code (whole + r rest) / m}, which is its rung to the precision of a double. Thresholds are not
 * rounded to {@code DIGITS} digits. Both parts rise with the rung, so both cases are nested.
 *
 * <p>The loops over positions are short enough for the JIT compiler to vectorise.
 */
final class NestedCoins {
  private final UniformRandomProvider random;
  private final ZigguratSampler.Exponential exponential;
  private final RandomWords generator;
  private final long[][] digitWords;

  NestedCoins(UniformRandomProvider random) {
    this.random = random;
    this.exponential = ZigguratSampler.Exponential.of(random);
    this.generator = new RandomWords(ColorBlocks.WIDTH, random);
    this.digitWords = new long[4][ColorBlocks.WIDTH];
  }

  /** Writes the first {@code size} words of one row for each rung. */
  void toss(Ladder ladder, long[][] rows, int size) {
    long[][] wholes = ladder.wholes();
    boolean isUniform = ladder.isUniform();
    for (int rung = 0; rung < wholes.length; rung++) {
      if (isUniform) {
        Arrays.fill(rows[rung], 0, size, digit(wholes[rung][0], Ladder.DIGITS));
      } else {
        startEach(rows[rung], size, wholes[rung]);
      }
    }
    for (int digit = 0; digit < Ladder.DIGITS; digit += digitWords.length) {
      for (long[] words : digitWords) {
        generator.fill(words, size);
      }
      for (int rung = 0; rung < wholes.length; rung++) {
        if (isUniform) {
          compareAll(rows[rung], size, wholes[rung][0] >> digit);
        } else {
          compareEach(rows[rung], size, wholes[rung], digit, digitWords[0], digitWords[1]);
          compareEach(rows[rung], size, wholes[rung], digit + 2, digitWords[2], digitWords[3]);
        }
      }
    }
    tossRests(ladder, rows, size);
  }

  private void tossRests(Ladder ladder, long[][] rows, int size) {
    int rungs = ladder.rungs();
    double[] rests = ladder.rests();
    int stride = ladder.isUniform() ? 0 : rungs;
    double meanSkip = ladder.meanSkip();
    for (long bit = skip(meanSkip); bit < (long) size * Chains.LANES; bit += 1 + skip(meanSkip)) {
      int position = (int) (bit / Chains.LANES);
      int lane = (int) (bit % Chains.LANES);
      double uniform = random.nextDouble();
      for (int rung = 0; rung < rungs; rung++) {
        long coin = RandomWords.below(uniform, rests[position * stride + rung]);
        rows[rung][position] = (rows[rung][position] & ~(1L << lane)) | coin << lane;
      }
    }
  }

  private long skip(double mean) {
    return (long) (exponential.sample() * mean);
  }

  private static void startEach(long[] row, int size, long[] wholes) {
    for (int i = 0; i < size; i++) {
      row[i] = digit(wholes[i], Ladder.DIGITS);
    }
  }

  /** Compares four digits, the least significant first. */
  private void compareAll(long[] row, int size, long digits) {
    long[] first = digitWords[0];
    long[] second = digitWords[1];
    long[] third = digitWords[2];
    long[] fourth = digitWords[3];
    long a = digit(digits, 0);
    long b = digit(digits, 1);
    long c = digit(digits, 2);
    long d = digit(digits, 3);
    for (int i = 0; i < size; i++) {
      row[i] =
          below(fourth[i], d, below(third[i], c, below(second[i], b, below(first[i], a, row[i]))));
    }
  }

  private static void compareEach(
      long[] row, int size, long[] wholes, int digit, long[] first, long[] second) {
    int low = Long.SIZE - 1 - digit;
    int high = low - 1;
    for (int i = 0; i < size; i++) {
      long whole = wholes[i];
      row[i] = below(second[i], whole << high >> 63, below(first[i], whole << low >> 63, row[i]));
    }
  }

  /**
   * Whether a number is below a threshold, from one digit of each and the verdict of the lower
   * digits. The random word holds the complement of the number's digit.
   */
  private static long below(long random, long threshold, long lowerDigits) {
    return (random & lowerDigits) | (threshold & (random | lowerDigits));
  }

  /** One binary digit of a number, copied to all lanes. */
  private static long digit(long number, int digit) {
    return number << (Long.SIZE - 1 - digit) >> 63;
  }
}
