package org.partita.api.internal;

import org.partita.api.Chains;
import org.partita.api.Oracle;

/**
 * An exact sampler that draws {@link Chains#LANES} samples at a time, at the price of all even if
 * fewer are wanted. It can forecast its running time without drawing a sample.
 */
public interface LaneOracle extends Oracle {
  /**
   * The sweeps that each sample is expected to take, or infinity if that is more than {@code cap}.
   * The answer steers choices only, and no guarantee rests on it.
   */
  double forecastSweeps(int cap);
}
