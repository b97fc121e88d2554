package org.partita.samplers.internal.singlesite;

import static org.partita.samplers.internal.singlesite.BitOperations.select;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.partita.api.Chains;

/**
 * Tosses words of 64 independent biased coins, in bulk and before the states are looked at.
 *
 * <p>A coin's uniform number falls in one of {@code 2^DIGITS + 1} equal cells. For all but the
 * last, DIGITS random words compare it with the bias, digit by digit, in loops that vectorise. The
 * rare coins in the last cell are found by skipping ahead, and settled with a fresh double. So a
 * bias is met to the precision of a double, not to DIGITS digits. Coins of different biases at one
 * place share their random numbers: a lane may use only one of them.
 */
final class BernoulliBits {
  /** The most words in one toss; small enough to stay in the first-level cache. */
  static final int BLOCK = 256;

  private static final int DIGITS = 12;
  private static final int CELLS = (1 << DIGITS) + 1;
  private static final double MEAN_SKIP = -1 / Math.log1p(-1.0 / CELLS);

  private final UniformRandomProvider random;
  private final ZigguratSampler.Exponential exponential;
  private final RandomWords generator;
  private final long[][] digitWords;
  private long skip;

  /** The chance of heads in each lane. */
  static final class Probabilities {
    private final long[] digits = new long[DIGITS];
    private final double[] byLane = new double[Chains.LANES];
    private int laneMask;
    private long certain;

    /** Sets the chances of {@code lanes} lanes: all 64, or 1 that stands for all. */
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
    this.digitWords = new long[DIGITS][width];
    this.skip = nextSkip();
  }

  /**
   * How many lanes of an array of betas need a bias of their own: 1 if they are all equal, else 64.
   */
  static int distinctLanes(double[] betas) {
    return Arrays.equals(betas, 0, Chains.LANES - 1, betas, 1, Chains.LANES) ? 1 : Chains.LANES;
  }

  /**
   * Writes {@code words} words of coins into {@code heads[b]} for each of the first {@code
   * biasCount} biases.
   */
  void draw(Probabilities[] probabilities, int rowCount, long[][] outcomes, int words) {
    for (long[] digitWord : digitWords) {
      generator.fill(digitWord, words);
    }
    for (int b = 0; b < rowCount; b++) {
      Arrays.fill(outcomes[b], 0, words, probabilities[b].certain);
      for (int digit = 0; digit < DIGITS; digit += 4) {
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

  /** From the least digit up, each digit replaces the outcome so far with chance 1/2. */
  private void applyFourDigits(long[] outcomes, int words, long[] digits, int from) {
    long[] first = digitWords[from];
    long[] second = digitWords[from + 1];
    long[] third = digitWords[from + 2];
    long[] fourth = digitWords[from + 3];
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
