package org.partita.benchmarks.soak;

import java.math.BigDecimal;
import java.math.MathContext;

/** Natural logs to over 40 decimal places, so that even a huge beta leaves their error unseen. */
final class PreciseLog {
  private static final MathContext DIGITS = new MathContext(60);
  private static final int SERIES_TERMS = 60;
  static final BigDecimal OF_TEN = ofSmall(BigDecimal.TEN);

  private PreciseLog() {}

  /** The log of a positive number, which may lie beyond the range of a double. */
  static BigDecimal of(BigDecimal value) {
    int exponent = value.precision() - value.scale() - 1;
    return ofSmall(value.scaleByPowerOfTen(-exponent))
        .add(OF_TEN.multiply(BigDecimal.valueOf(exponent)));
  }

  /** Corrects the log in doubles of a number from 1 to 10 by one step of Halley's method. */
  private static BigDecimal ofSmall(BigDecimal value) {
    BigDecimal guess = new BigDecimal(StrictMath.log(value.doubleValue()));
    BigDecimal power = exp(guess);
    BigDecimal halfStep = value.subtract(power).divide(value.add(power), DIGITS);
    return guess.add(halfStep).add(halfStep, DIGITS);
  }

  private static BigDecimal exp(BigDecimal exponent) {
    BigDecimal sum = BigDecimal.ONE;
    for (int n = SERIES_TERMS; n > 0; n--) {
      sum =
          BigDecimal.ONE.add(sum.multiply(exponent).divide(BigDecimal.valueOf(n), DIGITS), DIGITS);
    }
    return sum;
  }
}
