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

  /**
   * Writes to {@code out[value][lane]} a weight in proportion to the value's conditional
   * probability at a beta, or returns false if there is no quicker way to these than from the
   * energies.
   */
  boolean conditionalWeights(int site, double beta, double[][] out) {
    return false;
  }

  /**
   * Writes to {@code out[0][lane]} the change of energy if a two-state site flips. It may overwrite
   * {@code out[1]}.
   */
  void flipEnergies(int site, double[][] out) {
    conditionalEnergies(site, out);
    int[] current = values[site];
    double[] zero = out[0];
    double[] one = out[1];
    for (int lane = 0; lane < Chains.LANES; lane++) {
      zero[lane] =
          Double.longBitsToDouble(
              Double.doubleToRawLongBits(one[lane] - zero[lane]) ^ (long) current[lane] << 63);
    }
  }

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
