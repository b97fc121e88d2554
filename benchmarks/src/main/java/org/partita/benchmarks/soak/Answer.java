package org.partita.benchmarks.soak;

import org.partita.api.Estimate;
import org.partita.api.Guarantee;

/** What an estimate claims, and the rules by which that is judged. */
record Answer(double lnZ, double low, double high, Guarantee guarantee, boolean lowerEndProven) {
  private static final double EXACT_TOLERANCE = 1e-6;
  private static final double EXACT_RELATIVE_TOLERANCE = 1e-9;
  private static final double GROSS_WIDTHS = 10;
  private static final double GROSS_DISTANCE = 20;

  static Answer of(Estimate estimate) {
    return new Answer(
        estimate.lnZ(),
        estimate.lnZLow(),
        estimate.lnZHigh(),
        estimate.guarantee(),
        estimate.approach().lowerEndProven());
  }

  Verdict judge(Truth truth) {
    if (Double.isNaN(lnZ) || !(low <= high)) {
      return Verdict.MALFORMED;
    }
    if (!truth.isDefined()) {
      return Verdict.ANSWERED_UNDEFINED;
    }
    double outside = Math.max(truth.excessOf(low), -truth.excessOf(high));
    return switch (guarantee) {
      case EXACT -> judgeExact(truth, outside);
      case PROVEN -> judgeSampled(outside);
      case ASSUMED, UNPROVEN ->
          lowerEndProven ? judgeSampled(truth.excessOf(low)) : Verdict.NO_CLAIM;
    };
  }

  private Verdict judgeExact(Truth truth, double outside) {
    double size = Double.isFinite(truth.rounded()) ? Math.abs(truth.rounded()) : 0;
    if (outside > Math.max(EXACT_TOLERANCE, 2 * Math.ulp(size)) + Truth.OWN_ERROR) {
      return Verdict.WRONG_EXACT_INTERVAL;
    }
    return Math.abs(truth.excessOf(lnZ))
            > EXACT_TOLERANCE + EXACT_RELATIVE_TOLERANCE * size + Truth.OWN_ERROR
        ? Verdict.WRONG_EXACT_VALUE
        : Verdict.RIGHT;
  }

  private Verdict judgeSampled(double outside) {
    if (outside <= Truth.OWN_ERROR) {
      return Verdict.COVERED;
    }
    // An open end must not excuse a miss of any size at the other end.
    double width = Double.isFinite(high - low) ? high - low : 0;
    return outside > Math.max(GROSS_WIDTHS * width, GROSS_DISTANCE)
        ? Verdict.GROSS_MISS
        : Verdict.MISSED;
  }
}
