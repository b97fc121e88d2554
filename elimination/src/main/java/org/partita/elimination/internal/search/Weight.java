package org.partita.elimination.internal.search;

/**
 * The number {@code mantissa 2^exponent}, with a mantissa of 0 or from 1 up to 2. It neither
 * overflows nor underflows, and each operation rounds once.
 */
record Weight(double mantissa, long exponent) {
  static final double LN_2 = Math.log(2);
  static final Weight ZERO = new Weight(0, 0);
  static final Weight ONE = new Weight(1, 0);

  /** Beyond this difference of exponents, a ratio is 0 as a double. */
  private static final int WIDEST_SHIFT = 2000;

  /** Its relative error is a few roundings of the log, and a few more. */
  static Weight ofLog(double log) {
    long exponent = (long) Math.floor(log / LN_2);
    return normalised(Math.exp(log - (double) exponent * LN_2), exponent);
  }

  private static Weight normalised(double value, long exponent) {
    int excess = Math.getExponent(value);
    return value == 0 ? ZERO : new Weight(Math.scalb(value, -excess), exponent + excess);
  }

  Weight times(Weight other) {
    double product = mantissa * other.mantissa;
    long sum = exponent + other.exponent;
    return product == 0
        ? ZERO
        : product < 2 ? new Weight(product, sum) : new Weight(product / 2, sum + 1);
  }

  Weight plus(Weight other) {
    if (mantissa == 0 || other.mantissa == 0) {
      return mantissa == 0 ? other : this;
    }
    long greater = Math.max(exponent, other.exponent);
    return normalised(scaledTo(greater) + other.scaledTo(greater), greater);
  }

  /** This weight's share of one that is at least as great. */
  double over(Weight total) {
    return mantissa == 0 ? 0 : scaledTo(total.exponent) / total.mantissa;
  }

  private double scaledTo(long other) {
    return Math.scalb(mantissa, (int) Math.max(-WIDEST_SHIFT, exponent - other));
  }

  double log() {
    return Math.log(mantissa) + (double) exponent * LN_2;
  }
}
