package org.partita.samplers.internal.support;

import org.apache.commons.rng.UniformRandomProvider;

/** Many xoroshiro128++ generators side by side, in a loop that the JIT compiler vectorises. */
public final class RandomWords {
  private final long[] lows;
  private final long[] highs;

  public RandomWords(int width, UniformRandomProvider seeds) {
    lows = new long[width];
    highs = new long[width];
    for (int i = 0; i < width; i++) {
      lows[i] = seeds.nextLong();
      highs[i] = seeds.nextLong();
    }
  }

  /** Writes the next word of each of the first {@code count} generators. */
  public void fill(long[] words, int count) {
    long[] lows = this.lows;
    long[] highs = this.highs;
    for (int i = 0; i < count; i++) {
      long low = lows[i];
      long high = highs[i];
      words[i] = Long.rotateLeft(low + high, 17) + low;
      high ^= low;
      lows[i] = Long.rotateLeft(low, 49) ^ high ^ (high << 21);
      highs[i] = Long.rotateLeft(high, 28);
    }
  }

  /** A uniform number in [0, 1) from a word's top 52 bits. */
  public static double uniform(long word) {
    return Double.longBitsToDouble(0x3FFL << 52 | word >>> 12) - 1;
  }

  /** 1 if {@code a < b}, else 0, without a branch. Both are finite and not negative. */
  public static int below(double a, double b) {
    return (int) (Double.doubleToRawLongBits(a - b) >>> 63);
  }
}
