package org.partita.models.internal.hamiltonian;

import java.io.Serializable;
import java.util.Optional;
import org.partita.api.Model;

/**
 * Which count a CNF formula asks for.
 *
 * @param hasZeroWeight whether Z can be 0 though the formula has a solution
 */
public record CountKind(boolean projected, boolean weighted, boolean hasZeroWeight)
    implements Serializable {
  /** A model that may have been read from a formula. */
  interface Source {
    Optional<CountKind> countKind();
  }

  /** The kind of a model's count, or empty if the model is no CNF formula. */
  public static Optional<CountKind> of(Model model) {
    return model instanceof Source source ? source.countKind() : Optional.empty();
  }

  /** The name that the model counting competition uses. */
  public String label() {
    return (projected ? "p" : "") + (weighted ? "w" : "") + "mc";
  }
}
