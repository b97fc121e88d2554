package org.partita.estimator.internal;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.partita.api.Estimate;

/**
 * An estimate, with the ends that hold whatever its own interval rests on.
 *
 * @param band a result for each beta, if a band was asked for
 * @param count Z as a whole number, if it is a count and was found exactly
 */
public record Result(
    Estimate estimate,
    double provenLow,
    double provenHigh,
    List<Result> band,
    Optional<BigInteger> count) {
  public Result(Estimate estimate, double provenLow, double provenHigh) {
    this(estimate, provenLow, provenHigh, List.of(), Optional.empty());
  }
}
