package org.partita.samplers.internal.singlesite;

import org.partita.api.Chains;
import org.partita.api.Model;

/**
 * The states of a model that exposes no structure. Each conditional energy takes a full evaluation
 * of the model's energy.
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
