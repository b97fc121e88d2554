package org.partita.api;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A source of independent samples, each within a stated total-variation distance of the Gibbs
 * distribution. Immutable and shared between threads.
 */
public interface Oracle {
  /**
   * States, without sampling, the terms on which this oracle serves a range of beta.
   *
   * @param distance the distance that the caller can afford for each sample
   */
  Quote quote(Interval betas, double distance);

  /**
   * Draws one independent sample at each beta of the request, from {@code random} alone.
   *
   * @throws RefusalException if a sample needs more sweeps than allowed. Never skip or redraw a
   *     slow sample: that biases the rest.
   */
  Batch draw(Request request, UniformRandomProvider random);

  /**
   * An oracle's terms.
   *
   * @param distance what it promises for each sample; 0 if it is exact
   * @param sweeps the most sweeps that a sample takes, or 0 if that is random
   * @param sweepCost roughly the nanoseconds that one sweep takes for one sample
   * @param givesStates whether it can return states as well as energies
   * @param evidence what the promise rests on, to complete "the samples are drawn by ..."
   */
  record Quote(double distance, long sweeps, double sweepCost, boolean givesStates, String evidence)
      implements Serializable {}

  /**
   * What a caller wants: a sample at each beta, within {@code distance}, each in at most {@code
   * maxSweeps}.
   */
  record Request(double[] betas, double distance, int maxSweeps, boolean wantsStates) {}

  /**
   * The samples, in the order requested.
   *
   * @param states the states, or an empty list if they were not wanted
   * @param distance the largest distance of any sample, which is checked against the budget
   * @param sweeps the sweeps spent on the whole batch
   */
  record Batch(double[] energies, List<int[]> states, double distance, long sweeps) {}
}
