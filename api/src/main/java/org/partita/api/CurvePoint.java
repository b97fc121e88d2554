package org.partita.api;

/**
 * Estimates at one beta, each with its standard error. The heat capacity is {@code beta^2 Var H},
 * and the entropy {@code ln Z + beta E[H]}.
 */
public record CurvePoint(
    double beta,
    CurvePoint.Value lnZ,
    CurvePoint.Value energy,
    CurvePoint.Value heatCapacity,
    CurvePoint.Value entropy) {
  /** An estimate and its standard error. */
  public record Value(double mean, double error) {}
}
