package org.partita.api;

import java.util.List;

/**
 * The natural log of a partition function, with an interval.
 *
 * @param converged whether {@code lnZ} is within {@code ln(1 + epsilon)} of both ends
 */
public record Estimate(
    double lnZ,
    double lnZLow,
    double lnZHigh,
    boolean converged,
    Question question,
    Approach approach,
    Cost cost,
    Trace trace,
    List<String> warnings) {
  public Estimate {
    warnings = List.copyOf(warnings);
  }

  public double log10Z() {
    return lnZ / Math.log(10);
  }

  public Guarantee guarantee() {
    return approach.guarantee();
  }

  /** Whether a value lies in the interval. */
  public boolean contains(double value) {
    return lnZLow <= value && value <= lnZHigh;
  }
}
