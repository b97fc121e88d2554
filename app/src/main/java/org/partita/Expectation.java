package org.partita;

import org.partita.api.Mean;
import org.partita.estimator.internal.expectation.Expectations;

/** The mean of a function of the state. */
public final class Expectation extends Averages implements Mean {
  private final Mean mean;

  Expectation(Expectations.FunctionResult result) {
    super(result.run());
    this.mean = result.mean();
  }

  @Override
  public double value() {
    return mean.value();
  }

  @Override
  public double stdError() {
    return mean.stdError();
  }

  @Override
  public double provenLow() {
    return mean.provenLow();
  }

  @Override
  public double provenHigh() {
    return mean.provenHigh();
  }

  @Override
  public String toString() {
    return "Expectation["
        + value()
        + " in "
        + provenLow()
        + " to "
        + provenHigh()
        + ", "
        + guarantee().label()
        + "]";
  }
}
