package org.partita.api.internal;

import org.partita.api.EnergyRange;
import org.partita.api.RefusalException;

/** When an infinite beta has a meaning. */
public final class Extremes {
  /** Below this share of the range, rounding in the energy could pass for a gap. */
  private static final double LEAST_GAP = 1e-7;

  private Extremes() {}

  /** Whether the states at the ends of the range can be told from all others. */
  public static boolean hasGap(EnergyRange range) {
    return range.gap() >= LEAST_GAP * range.width();
  }

  /** Refuses an infinite beta unless Z there is the number of states of energy 0. */
  public static void requireZero(EnergyRange range, double beta) {
    double extreme = beta > 0 ? range.floor() : range.ceiling();
    if (extreme != 0 || !hasGap(range)) {
      throw new RefusalException(
          "At beta = "
              + (beta > 0 ? "inf" : "-inf")
              + ", Z counts the states of energy 0, which needs H "
              + (beta > 0 ? ">=" : "<=")
              + " 0 with a gap at 0. All that is known here is that H lies between "
              + Numbers.brief(range.floor())
              + " and "
              + Numbers.brief(range.ceiling())
              + ". Use a finite beta.");
    }
  }
}
