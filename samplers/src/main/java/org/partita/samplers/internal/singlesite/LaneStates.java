package org.partita.samplers.internal.singlesite;

import org.partita.api.Chains;
import org.partita.api.Model;

/**
 * The states of sixty-four chains, stored as one row of values for each site. Each subclass
 * computes conditional energies from one kind of model structure.
 */
abstract class LaneStates {
  final Model model;
  final int[][] values;
  private final int[] scratch;

  LaneStates(Model model) {
    this.model = model;
    this.values = new int[model.sites()][Chains.LANES];
    this.scratch = new int[model.sites()];
  }

  /**
   * Writes to {@code out[value][lane]} the energy that the lane would have with that value at the
   * site. The energies of one lane may all be off by the same constant.
   */
  abstract void conditionalEnergies(int site, double[][] out);

  /** Gives the site a value in each lane. */
  void assign(int site, int[] next) {
    System.arraycopy(next, 0, values[site], 0, Chains.LANES);
  }

  void energies(double[] energies) {
    for (int lane = 0; lane < Chains.LANES; lane++) {
      energies[lane] = model.energy(state(lane));
    }
  }

  /** One lane's state, in an array that the next call reuses. */
  final int[] state(int lane) {
    for (int site = 0; site < values.length; site++) {
      scratch[site] = values[site][lane];
    }
    return scratch;
  }
}
