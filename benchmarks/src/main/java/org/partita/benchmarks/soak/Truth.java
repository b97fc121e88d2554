package org.partita.benchmarks.soak;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The true answer to a run, which shares no arithmetic with Partita's.
 *
 * @param finite the value, or null if it is not finite
 * @param rounded the nearest double: minus infinity if Z is 0, and NaN if there is no answer
 */
record Truth(@Nullable BigDecimal finite, double rounded) {
  /**
   * A bound on the error of {@code finite}. Only a compensated sum of terms up to 1, and its log,
   * are taken in doubles, and those are good to about 1e-14 whatever the size of the answer.
   */
  static final double OWN_ERROR = 1e-12;

  private static final Truth LOG_OF_ZERO = new Truth(null, Double.NEGATIVE_INFINITY);
  private static final Truth UNDEFINED = new Truth(null, Double.NaN);

  static Truth of(BigDecimal value) {
    return new Truth(value, value.doubleValue());
  }

  static Truth lnZ(List<Level> levels, double beta) {
    if (Double.isFinite(beta)) {
      BigDecimal exactBeta = new BigDecimal(beta);
      return logSumExp(
          levels.stream()
              .map(level -> level.logCount().subtract(exactBeta.multiply(level.energy())))
              .toList());
    }
    if (levels.stream().anyMatch(level -> level.energy().signum() * beta < 0)) {
      return UNDEFINED;
    }
    return logSumExp(
        levels.stream()
            .filter(level -> level.energy().signum() == 0)
            .map(Level::logCount)
            .toList());
  }

  private static Truth logSumExp(List<BigDecimal> exponents) {
    if (exponents.isEmpty()) {
      return LOG_OF_ZERO;
    }
    BigDecimal largest = Collections.max(exponents);
    double sum =
        exponents.stream()
            .mapToDouble(exponent -> StrictMath.exp(exponent.subtract(largest).doubleValue()))
            .sum();
    return of(largest.add(new BigDecimal(StrictMath.log(sum))));
  }

  Truth minus(Truth other) {
    if (other.finite == null) {
      return UNDEFINED;
    }
    return finite == null ? this : of(finite.subtract(other.finite));
  }

  boolean isDefined() {
    return !Double.isNaN(rounded);
  }

  /** How far a value lies above the truth; negative if below. Only the difference is rounded. */
  double excessOf(double value) {
    if (finite != null && Double.isFinite(value)) {
      return new BigDecimal(value).subtract(finite).doubleValue();
    }
    return value == rounded ? 0 : value - rounded;
  }

  @Override
  public String toString() {
    if (finite == null) {
      return isDefined() ? "-Infinity" : "undefined";
    }
    return finite.setScale(12, RoundingMode.HALF_EVEN).toPlainString();
  }
}
