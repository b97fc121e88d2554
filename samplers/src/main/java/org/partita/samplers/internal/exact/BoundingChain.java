package org.partita.samplers.internal.exact;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * A set of states that holds every copy of a Markov chain that is driven by the same random
 * numbers.
 */
interface BoundingChain {
  /** Widens the set to all states, for sweeps at a beta. */
  void reset(double beta);

  /** Applies one sweep. What each random number is used for must not depend on the set. */
  void sweep(UniformRandomProvider random);

  boolean hasCoalesced();

  /** The one state left, completed with fresh randomness if the chain does not fix all of it. */
  int[] state(UniformRandomProvider random);
}
