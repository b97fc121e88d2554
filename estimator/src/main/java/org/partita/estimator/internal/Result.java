package org.partita.estimator.internal;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.partita.api.Estimate;

/**
 * An estimate, with the ends that hold whatever its own interval rests on.
 *
 * @param hasEstimate false if the estimate's lnZ is only some point between its ends
 * @param precisionPerSite what was asked, if it was asked in the place of epsilon
 * @param band a result for each beta, if a band was asked for
 * @param count Z as a whole number, if it is a count and was found exactly
 */
public record Result(
    Estimate estimate,
    boolean hasEstimate,
    double provenLow,
    double provenHigh,
    OptionalDouble precisionPerSite,
    List<Result> band,
    Optional<BigInteger> count) {
  /** The same findings as the whole of a band, or with a count. */
  Result with(Estimate whole, List<Result> rows, Optional<BigInteger> digits) {
    return new Result(whole, hasEstimate, provenLow, provenHigh, precisionPerSite, rows, digits);
  }

  /** A model with no sites is taken to have one. */
  public int sites() {
    return Math.max(1, estimate.question().model().sites());
  }

  public double lnZPerSite() {
    return estimate.lnZ() / sites();
  }
}
