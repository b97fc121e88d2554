package org.partita.api.internal;

import org.partita.api.Chains;

/**
 * Chains whose every sweep begins by drawing some sites afresh from their law given all the others.
 * An annealing step can then sum those sites out of its weight, which keeps the weight's mean and
 * lowers its variance.
 */
public interface PartlySummedChains extends Chains {
  /**
   * Writes, for each lane, the log of the factor by which a change of beta multiplies the total
   * weight of all states that agree with it on the other sites. Energies are measured from {@code
   * origin}, and rounding never raises a result.
   */
  void logWeightGains(double from, double to, double origin, double[] gains);
}
