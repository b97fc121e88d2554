package org.partita;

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
   * A lower end that holds at the stated confidence with no assumption, or minus infinity. It
   * equals {@link Estimate#lnZLow} if the estimate is proven or exact.
   */
  public double provenLow() {
    return result.provenLow();
  }

  /** The upper end that goes with {@link #provenLow}. It is finite for every built-in model. */
  public double provenHigh() {
    return result.provenHigh();
  }

  @Override
  public String toString() {
    return "Answer[provenLow="
        + provenLow()
        + ", provenHigh="
        + provenHigh()
        + ", estimate="
        + estimate()
        + "]";
  }
}
