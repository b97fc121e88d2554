package org.partita.benchmarks.soak;

import java.util.Locale;

/** How one run turned out. */
enum Verdict {
  /** An exact answer that is right. */
  RIGHT,
  /** A proven interval, or a proven lower end, that holds. */
  COVERED,
  /** One that does not hold, as the confidence allows now and then. */
  MISSED,
  /** An answer of which nothing is said to be proven. */
  NO_CLAIM,
  REFUSED,
  GROSS_MISS,
  WRONG_EXACT_INTERVAL,
  WRONG_EXACT_VALUE,
  /** An answer where Z is infinite, or where a ratio divides by 0. */
  ANSWERED_UNDEFINED,
  /** NaN, or ends in the wrong order. */
  MALFORMED,
  CRASHED,
  HUNG;

  /** Whether one such run fails the soak. */
  boolean isFailure() {
    return switch (this) {
      case RIGHT, COVERED, MISSED, NO_CLAIM, REFUSED -> false;
      default -> true;
    };
  }

  boolean isMiss() {
    return this == MISSED || this == GROSS_MISS;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
