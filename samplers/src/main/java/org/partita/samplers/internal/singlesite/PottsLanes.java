package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.partita.api.Chains;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.Adjacency;

/** Lanes of a spin system with any number of states, couplings and fields. */
final class PottsLanes extends Lanes {
  private final SpinSystem spins;
  private final Adjacency flat;

  PottsLanes(SpinSystem spins, Adjacency flat) {
    super(spins);
    this.spins = spins;
    this.flat = flat;
  }

  @Override
  void conditionalEnergies(int site, double[][] out) {
    for (int value = 0; value < spins.states(); value++) {
      Arrays.fill(out[value], value == 1 ? spins.field(site) : 0);
    }
    for (int slot = flat.first()[site]; slot < flat.first()[site + 1]; slot++) {
      int[] row = values[flat.neighbours()[slot]];
      double weight = flat.weights()[slot];
      for (int lane = 0; lane < Chains.LANES; lane++) {
        out[row[lane]][lane] -= weight;
      }
    }
  }
}
