package org.partita.estimator.internal.run;

import java.io.Serializable;

/**
 * Sampling that has been done.
 *
 * @param calls the samples that an oracle gave
 * @param sweeps the sweeps of single chains, inside an oracle or not
 * @param distance the total-variation distances that the oracle declared, added up
 */
public record Spending(double calls, double sweeps, double distance) implements Serializable {
  public static final Spending NONE = new Spending(0, 0, 0);

  public Spending plus(Spending other) {
    return new Spending(calls + other.calls, sweeps + other.sweeps, distance + other.distance);
  }
}
