package org.partita.samplers.internal.lanes;

/**
 * Sixty-four independent bounding chains at one beta, called lanes. Each tracks a set of states
 * that holds every copy of a Markov chain, whatever its start, when all copies use the same coins.
 * The Markov chain must leave the Gibbs distribution invariant.
 */
interface LaneChain {
  /** Makes the sets hold all states. Only the lanes in the mask need be followed. */
  void reset(long lanes);

  /**
   * Applies one sweep to every copy. Which coins are tossed must not depend on the sets, because
   * coupling from the past replays the same coins on different sets.
   *
   * @return how many variables are undecided, summed over the followed lanes; 0 only if each of
   *     those lanes has one state left
   */
  long sweep(NestedCoins coins);

  /** The states after coalescence: for each binary digit of a value, a word for each site. */
  long[][] planes();
}
