package org.partita.estimator.internal.problem;

import java.util.List;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.text.Numbers;

/** A value of ln Z that needed no sampling, and the most by which rounding can have moved it. */
public record ComputedValue(double lnZ, double error) {
  /** A value is still called exact if it has about nine correct digits. */
  private static final double MOST_RELATIVE_ERROR = 1e-9;

  public ComputedValue {
    if (!(lnZ < Double.POSITIVE_INFINITY) || Double.isNaN(error)) {
      throw new RefusalException(
          "The answer is not a finite number: beta times the energy overflows.");
    }
  }

  /** The sum of some finite terms, of which one already has an error. */
  public static ComputedValue ofSum(double error, double... terms) {
    double sum = ExactSum.of(terms).value();
    return new ComputedValue(
        Double.isFinite(sum) ? sum : Double.NaN, error + Rounding.inSum(terms));
  }

  public Ends ends() {
    return lnZ == LogMath.ZERO ? Ends.exactly(lnZ) : new Ends(lnZ - error, lnZ, lnZ + error);
  }

  /** Whether the error is worth telling the user. */
  public boolean isBlurred() {
    return lnZ != LogMath.ZERO && error > Rounding.NOTABLE;
  }

  /** Exact, unless large terms have cancelled and left only an interval. */
  public Guarantee guarantee() {
    return isBlurred() && error > MOST_RELATIVE_ERROR * Math.abs(lnZ)
        ? Guarantee.PROVEN
        : Guarantee.EXACT;
  }

  public List<String> warnings() {
    return isBlurred()
        ? List.of(
            "The terms of ln Z are so large that rounding may have moved it by up to "
                + Numbers.rounded(error, 2)
                + ".")
        : List.of();
  }
}
