package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.partita.api.Chains;
import org.partita.samplers.internal.support.ColorBlocks;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Draws words of 64 independent Bernoulli bits, one for each lane. It draws many words at a time,
 * before the kernel reads any state, so that the JIT compiler can vectorise its loops.
 *
 * <p>A bit is 1 if a uniform number is below its probability. The unit interval is cut into {@code
 * 2^DIGITS + 1} equal cells. If the number lies in any cell but the last, then {@code DIGITS}
 * random words are enough to decide all 64 lanes, one binary digit at a time. The rare bits whose
 * number lies in the last cell are found by geometric skips, and decided by a new double. Each
 * probability is therefore met to the precision of a double, not just to {@code DIGITS} digits.
 *
 * <p>One call draws a row of words for each of several probabilities, and all rows share their
 * random numbers. At each position, a lane may therefore use the bit of only one row.
 */
final class BernoulliBits {
  /** The most words in a row of one draw; few enough to stay in the first-level cache. */
  static final int BLOCK = ColorBlocks.WIDTH;

  private static final int DIGITS = 12;
  private static final int CELLS = (1 << DIGITS) + 1;
  private static final double MEAN_SKIP = -1 / Math.log1p(-1.0 / CELLS);

  private final UniformRandomProvider random;
  private final ZigguratSampler.Exponential exponential;
  private final RandomWords generator;
  private final long[][] digitWords;
  private long skip;

  /**
   * The probability of a 1 in each lane, with its binary digits stored as one word for each digit.
   */
  static final class Probabilities {
    private final long[] digits = new long[DIGITS];
    private final double[] byLane = new double[Chains.LANES];
    private int laneMask;
    private long certain;

    /**
     * Sets the probabilities. {@code lanes} is 64, or 1 if the first value applies to all lanes.
     */
    void set(double[] laneProbabilities, int lanes) {
      System.arraycopy(laneProbabilities, 0, byLane, 0, lanes);
      laneMask = lanes - 1;
      for (int digit = 0; digit <= DIGITS; digit++) {
        long word = 0;
        for (int lane = 0; lane < lanes; lane++) {
          int cells = fullCells(byLane[lane]);
          word |= (long) ((cells >> digit | cells >> DIGITS) & 1) << lane;
        }
        word = lanes == 1 ? -word : word;
        if (digit < DIGITS) {
          digits[digit] = word;
        } else {
          certain = word;
        }
      }
    }

    boolean hasSame(double[] laneProbabilities, int lanes) {
      return Arrays.equals(byLane, 0, lanes, laneProbabilities, 0, lanes);
    }

    private double remainder(int lane) {
      double probability = byLane[lane & laneMask];
      return probability * CELLS - fullCells(probability);
    }

    private static int fullCells(double probability) {
      return Math.min((int) (probability * CELLS), CELLS - 1);
    }
  }

  BernoulliBits(int maxWords, UniformRandomProvider random) {
    int width = Math.min(BLOCK, maxWords);
    this.random = random;
    this.exponential = ZigguratSampler.Exponential.of(random);
    this.generator = new RandomWords(width, random);
    this.digitWords = new long[4][width];
    this.skip = nextSkip();
  }

  /**
   * How many lanes need their probabilities computed: 1 if all betas are equal, and otherwise 64.
   */
  static int distinctLanes(double[] betas) {
    return Arrays.equals(betas, 0, Chains.LANES - 1, betas, 1, Chains.LANES) ? 1 : Chains.LANES;
  }

  /**
   * For each {@code b} below {@code rowCount}, writes {@code words} words into {@code outcomes[b]},
   * with bits that follow {@code probabilities[b]}.
   */
  void draw(Probabilities[] probabilities, int rowCount, long[][] outcomes, int words) {
    for (int b = 0; b < rowCount; b++) {
      Arrays.fill(outcomes[b], 0, words, probabilities[b].certain);
    }
    for (int digit = 0; digit < DIGITS; digit += digitWords.length) {
      for (long[] digitWord : digitWords) {
        generator.fill(digitWord, words);
      }
      for (int b = 0; b < rowCount; b++) {
        applyFourDigits(outcomes[b], words, probabilities[b].digits, digit);
      }
    }
    long bits = (long) words * Chains.LANES;
    for (; skip < bits; skip += 1 + nextSkip()) {
      int word = (int) (skip / Chains.LANES);
      int lane = (int) (skip % Chains.LANES);
      double uniform = random.nextDouble();
      for (int b = 0; b < rowCount; b++) {
        outcomes[b][word] =
            (outcomes[b][word] & ~(1L << lane))
                | (long) RandomWords.below(uniform, probabilities[b].remainder(lane)) << lane;
      }
    }
    skip -= bits;
  }

  /**
   * Applies four digits of the probability, the least significant first. Each replaces the outcome
   * so far with probability 1/2, so that it counts twice as much as the digit before it.
   */
  private void applyFourDigits(long[] outcomes, int words, long[] digits, int from) {
    long[] first = digitWords[0];
    long[] second = digitWords[1];
    long[] third = digitWords[2];
    long[] fourth = digitWords[3];
    long a = digits[from];
    long b = digits[from + 1];
    long c = digits[from + 2];
    long d = digits[from + 3];
    for (int i = 0; i < words; i++) {
      outcomes[i] =
          select(
              fourth[i],
              d,
              select(third[i], c, select(second[i], b, select(first[i], a, outcomes[i]))));
    }
  }

  private long nextSkip() {
    return (long) (exponential.sample() * MEAN_SKIP);
  }
}
