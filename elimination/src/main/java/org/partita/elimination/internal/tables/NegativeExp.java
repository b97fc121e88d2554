package org.partita.elimination.internal.tables;

import java.util.stream.IntStream;

/**
 * The exponential of a moderate negative number, for inner loops. It gives the same digits on every
 * machine.
 */
public final class NegativeExp {
  private static final int STEPS_PER_UNIT = 64;
  private static final int LEAST = 64;
  private static final double[] TABLE =
      IntStream.rangeClosed(0, LEAST * STEPS_PER_UNIT)
          .mapToDouble(i -> StrictMath.exp(-(double) i / STEPS_PER_UNIT))
          .toArray();

  private NegativeExp() {}

  /**
   * {@code e^x} for x from -64 to a little above 0, to within four roundings. It is exactly 1 at 0.
   */
  public static double of(double x) {
    int step = (int) (0.5 - x * STEPS_PER_UNIT);
    double r = x + step * (1.0 / STEPS_PER_UNIT);
    double square = r * r;
    double series =
        r
            + square
                * ((1.0 / 2 + r * (1.0 / 6))
                    + square * (1.0 / 24 + r * (1.0 / 120) + square * (1.0 / 720)));
    return TABLE[step] + TABLE[step] * series;
  }
}
