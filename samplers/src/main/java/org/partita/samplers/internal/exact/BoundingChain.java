package org.partita.samplers.internal.exact;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A bounding chain: it tracks a set of states that holds every copy of a Markov chain, whatever its
 * start, when all copies use the same random numbers. Once the set has shrunk to one state, the
 * copies have coalesced, and that state does not depend on the start.
 */
interface BoundingChain {
  /** Makes the set hold all states, and sets the beta of the sweeps that follow. */
  void reset(double beta);

  /**
   * Applies one sweep to every copy. What each random number is used for must not depend on the
   * set, because coupling from the past replays the same numbers on different sets.
   */
  void sweep(UniformRandomProvider random);

  /** The work of all its sweeps so far, in sweeps of the quoted cost, given their number. */
  default long countedSweeps(long sweeps) {
    return sweeps;
  }

  /** Whether only one state is left. */
  boolean hasCoalesced();

  /**
   * The model's state after coalescence. A chain that does not determine all of it, such as one on
   * edge sets, draws the rest from {@code random}.
   */
  int[] state(UniformRandomProvider random);
}
