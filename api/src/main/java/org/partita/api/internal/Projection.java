package org.partita.api.internal;

import org.partita.api.FactorGraph;
import org.partita.api.Model;

/**
 * A model that hides some variables of a network. A state is allowed if the hidden variables can be
 * given values that meet every constraint, and it counts once however many such values there are.
 * Tables cannot sum such a model, so it is no {@link FactorGraph}.
 */
public interface Projection extends Model {
  /**
   * The network. Its first sites are those of this model, and the others are hidden. A table that
   * holds a hidden site has only the energies 0 and infinity.
   */
  FactorGraph whole();

  /**
   * The energy of a state that is known to be allowed. Unlike {@link #energy}, it needs no search.
   */
  double shownEnergy(int[] state);

  /**
   * The energy of a sample of any model. Only a search samples a projection, and it draws
   * solutions.
   */
  static double energyOfSample(Model model, int[] state) {
    return model instanceof Projection projection
        ? projection.shownEnergy(state)
        : model.energy(state);
  }
}
