package org.partita.samplers.internal.singlesite;

import org.partita.api.Chains;
import org.partita.api.Model;

/**
 * Lanes of a model that shows no structure, so that each conditional energy costs a whole energy.
 */
final class BlackBoxLaneStates extends LaneStates {
  BlackBoxLaneStates(Model model) {
    super(model);
  }

  @Override
  void conditionalEnergies(int site, double[][] out) {
    for (int lane = 0; lane < Chains.LANES; lane++) {
      int[] state = state(lane);
      for (int value = 0; value < model.states(site); value++) {
        state[site] = value;
        out[value][lane] = model.energy(state);
      }
    }
  }
}
