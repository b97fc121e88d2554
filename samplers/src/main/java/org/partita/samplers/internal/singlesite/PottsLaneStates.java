package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.partita.api.Chains;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.Adjacency;

/** The states of a spin system with any number of values, and any couplings and fields. */
final class PottsLaneStates extends LaneStates {
  private final SpinSystem spins;
  private final Adjacency adjacency;

  PottsLaneStates(SpinSystem spins, Adjacency adjacency) {
    super(spins);
    this.spins = spins;
    this.adjacency = adjacency;
  }

  @Override
  void conditionalEnergies(int site, double[][] out) {
    for (int value = 0; value < spins.states(); value++) {
      Arrays.fill(out[value], value == 1 ? spins.field(site) : 0);
    }
    for (int slot = adjacency.first()[site]; slot < adjacency.first()[site + 1]; slot++) {
      int[] row = values[adjacency.neighbours()[slot]];
      double weight = adjacency.weights()[slot];
      for (int lane = 0; lane < Chains.LANES; lane++) {
        out[row[lane]][lane] -= weight;
      }
    }
  }
}
