package org.partita.api;

/**
 * A model without hard constraints that stands in for a constrained one at one beta. With {@code F
 * = exp(logLeastWeight)}, every allowed state weighs at least F, and the relaxed Z exceeds the true
 * one by at most {@code F exp(-MARGIN)}.
 */
public record Relaxation(Model model, double logLeastWeight) {
  /** How far, in logarithm, the error of a stand-in lies below the least weight. */
  public static final double MARGIN = 20;
}
