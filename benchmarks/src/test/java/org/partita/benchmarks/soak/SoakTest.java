package org.partita.benchmarks.soak;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.partita.api.Guarantee;

/** A soak that judges wrongly would pass in silence, so its own rules are tested. */
class SoakTest {
  private static final Truth FIVE = Truth.of(BigDecimal.valueOf(5));

  @Test
  void logsAreRightFarBeyondADouble() {
    BigDecimal logOfTwo = new BigDecimal("0.69314718055994530941723212145817656807550013436026");
    assertEquals(
        0,
        PreciseLog.of(new BigDecimal("0.125"))
            .add(logOfTwo.multiply(BigDecimal.valueOf(3)))
            .doubleValue(),
        1e-42);
  }

  @Test
  void aSmallTermSurvivesBetweenLargeOnesThatCancel() {
    Enumeration sum = new Enumeration(1, 2);
    sum.add(1e17, state -> 1);
    sum.add(0.5, state -> state[0]);
    sum.add(-1e17, state -> 1);
    assertEquals(Math.log1p(Math.exp(-1)), Truth.lnZ(sum.levels(), 2).rounded(), 1e-15);
    assertEquals(0, Truth.lnZ(sum.levels(), Double.POSITIVE_INFINITY).rounded());
    assertFalse(Truth.lnZ(sum.levels(), Double.NEGATIVE_INFINITY).isDefined());
  }

  @Test
  void exactAnswersMustBeRight() {
    assertEquals(Verdict.RIGHT, judge(5, 5, 5, Guarantee.EXACT));
    assertEquals(Verdict.WRONG_EXACT_INTERVAL, judge(5.001, 5.001, 5.001, Guarantee.EXACT));
    assertEquals(Verdict.WRONG_EXACT_VALUE, judge(5.001, 4, 6, Guarantee.EXACT));
    assertEquals(Verdict.MALFORMED, judge(Double.NaN, 4, 6, Guarantee.EXACT));
  }

  @Test
  void onlyProvenEndsCanMiss() {
    assertEquals(Verdict.COVERED, judge(5, 4, 6, Guarantee.PROVEN));
    assertEquals(Verdict.MISSED, judge(3, 2, 4, Guarantee.PROVEN));
    assertEquals(Verdict.COVERED, judge(3, 2, 4, Guarantee.UNPROVEN));
    assertEquals(Verdict.MISSED, judge(7, 6, 8, Guarantee.UNPROVEN));
    assertEquals(Verdict.GROSS_MISS, judge(30, 30, 31, Guarantee.PROVEN));
    assertEquals(Verdict.GROSS_MISS, judge(30, 30, Double.POSITIVE_INFINITY, Guarantee.UNPROVEN));
  }

  @Test
  void theAllowedMissesAreABinomialQuantile() {
    // Ten fair coins give over 8 heads with probability 11/1024, and over 7 with 56/1024.
    assertEquals(8, Coverage.allowedMisses(10, 0.5, 0.011));
    assertEquals(9, Coverage.allowedMisses(10, 0.5, 0.010));
    assertEquals(0, Coverage.allowedMisses(0, 0.5, 0.010));
  }

  private static Verdict judge(double lnZ, double low, double high, Guarantee guarantee) {
    return new Answer(lnZ, low, high, guarantee, true).judge(FIVE);
  }
}
