package org.partita.samplers.internal.singlesite;

/**
 * Decides nearly all the Metropolis flips of a block in 32-bit whole numbers, which the JIT
 * compiler vectorises well.
 *
 * <p>A flip is made if a uniform number is below its probability. The screen knows 16 bits of the
 * number, and the probability to within a proven margin. It reports the lanes that surely flip and
 * those that perhaps do, and the caller settles the rest in doubles. So the screen changes no
 * probability.
 */
final class FlipScreen {
  /** Exponents are whole multiples of 2 to minus this. */
  static final int FRACTION_BITS = 16;

  static final int CELLS = 1 << 16;

  /**
   * {@link #approximate} is at most this many cells above the true probability, and at most so many
   * below. A test tries every input.
   */
  static final int MOST_ABOVE = 68;

  static final int MOST_BELOW = 44;

  /** The exponent of each site in the present lane. */
  final int[] exponents;

  /** A bit for each lane so far, the latest lowest. */
  final int[] sure;

  final int[] possible;

  FlipScreen(int width) {
    this.exponents = new int[width];
    this.sure = new int[width];
    this.possible = new int[width];
  }

  /**
   * {@code min(1, exp(-x))} in cells, as the sixteenth power of {@code 1 - s + s^2 / 2} at {@code s
   * = x / 16}.
   */
  static int approximate(int exponent) {
    return fourthPower(fourthPower(series(exponent)));
  }

  private static int series(int exponent) {
    int rest = CELLS - 1 - ((exponent & ~(exponent >> 31)) >> 4);
    rest &= ~(rest >> 31);
    return ((rest * rest) >>> 17) + CELLS / 2;
  }

  private static int fourthPower(int fraction) {
    int square = (fraction * fraction) >>> 16;
    return (square * square) >>> 16;
  }

  /**
   * Screens one more lane, whose {@link #exponents} are then overwritten.
   *
   * @param shift where each site's 16 random bits lie in its random word
   * @param error the most by which an exponent is off, in its own units
   */
  void screen(int size, int[] randomWords, int shift, double proposalProbability, int error) {
    int[] values = exponents;
    for (int i = 0; i < size; i++) {
      values[i] = fourthPower(series(values[i]));
    }
    int proposal = Math.min(CELLS - 1, (int) (proposalProbability * CELLS));
    for (int i = 0; i < size; i++) {
      values[i] =
          (randomWords[i] >>> shift & (CELLS - 1)) - ((fourthPower(values[i]) * proposal) >>> 16);
    }
    // The slope of the probability is at most 1, and scaling by the proposal loses two cells at
    // most.
    record(values, size, MOST_ABOVE + error + 1, MOST_BELOW + error + 3);
  }

  private void record(int[] excess, int size, int above, int below) {
    int[] sure = this.sure;
    int[] possible = this.possible;
    for (int i = 0; i < size; i++) {
      int value = excess[i];
      int surely = sure[i];
      int perhaps = possible[i];
      sure[i] = surely << 1 | (value + above) >>> 31;
      possible[i] = perhaps << 1 | (value - below) >>> 31;
    }
  }
}
