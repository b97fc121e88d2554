package org.partita.api;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * The simplest way to write a kernel: one sweep of one state. One thread uses it, so it may keep
 * scratch space.
 */
@FunctionalInterface
public interface Move {
  /** Changes {@code state} in place, leaving the Gibbs distribution at {@code beta} invariant. */
  void sweep(int[] state, double beta, UniformRandomProvider random);
}
