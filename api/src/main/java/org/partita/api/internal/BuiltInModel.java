package org.partita.api.internal;

import org.partita.api.Model;

/** What Partita's own models know about their arithmetic. */
public interface BuiltInModel extends Model {
  /**
   * The most by which rounding has moved the energy of any state from that of the user's input.
   * Taking logarithms of tables rounds, and so does rewriting a Hamiltonian in another form.
   */
  double inputError();

  /** This model, with any constant taken off that is large enough to cost digits. */
  Shifted shifted();

  /**
   * The energy of a state that a search in about linear time finds for a beta, or positive infinity
   * if it finds no allowed state.
   */
  default double greedyEnergy(double beta) {
    return Double.POSITIVE_INFINITY;
  }
}
