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
}
