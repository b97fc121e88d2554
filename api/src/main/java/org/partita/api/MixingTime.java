package org.partita.api;

/**
 * Says how long a Markov chain must run. Bind one in a Guice module to replace the mixing bounds of
 * all samplers. The answer is then {@code assumed} at best. On a cluster it must be serializable.
 */
@FunctionalInterface
public interface MixingTime {
  /**
   * The sweeps after which the named sampler's chain, started in the all-zero state, stays within
   * {@code distance} of the Gibbs distribution in total variation, at every beta of a range.
   * Infinity means that nothing is known, and Partita then does not use that sampler.
   */
  double sweeps(Model model, String sampler, Interval betas, double distance);
}
