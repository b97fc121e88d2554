package org.partita;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.partita.api.Estimate;
import org.partita.estimator.internal.Result;

/** An estimate of ln Z, together with the ends that are proven whatever its guarantee says. */
public final class Answer {
  private final Result result;

  Answer(Result result) {
    this.result = result;
  }

  public Estimate estimate() {
    return result.estimate();
  }

  /**
   * False if the run found too little for an estimate. {@link Estimate#lnZ} is then only some point
   * between the ends, and should not be shown as the answer.
   */
  public boolean hasEstimate() {
    return result.hasEstimate();
  }

  /** {@link Estimate#lnZ} over the number of sites. */
  public double lnZPerSite() {
    return result.lnZPerSite();
  }

  /**
   * A lower end that holds at the stated confidence with no assumption. It is minus infinity only
   * if no allowed state is known, or for a plug-in's model. It equals {@link Estimate#lnZLow} if
   * the estimate's lower end is proven.
   */
  public double provenLow() {
    return result.provenLow();
  }

  /** The upper end that goes with {@link #provenLow}. It is finite for every built-in model. */
  public double provenHigh() {
    return result.provenHigh();
  }

  /**
   * An answer for each beta of a band, in the order asked; empty if no band was asked for. This
   * answer itself then has the last row's interval, and the weakest row's guarantee.
   */
  public List<Answer> band() {
    return result.band().stream().map(Answer::new).toList();
  }

  /** Z as a whole number, if it counts states and was found exactly. */
  public Optional<BigInteger> count() {
    return result.count();
  }

  @Override
  public String toString() {
    return "Answer[provenLow="
        + provenLow()
        + ", provenHigh="
        + provenHigh()
        + ", hasEstimate="
        + hasEstimate()
        + ", estimate="
        + estimate()
        + "]";
  }
}
