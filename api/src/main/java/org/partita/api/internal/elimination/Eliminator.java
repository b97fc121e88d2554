package org.partita.api.internal.elimination;

import java.io.Serializable;
import java.util.Optional;
import java.util.OptionalDouble;
import org.partita.api.Model;

/** Sums over the variables of a model that shows its tables. It travels with the tasks. */
public interface Eliminator extends Serializable {
  /**
   * The counted nanoseconds that {@link #prepare} takes; infinite if the tables would be too large.
   */
  double preparationNanos(Model model);

  /** Roughly the heap that the result of {@link #prepare} holds, once it has found its orders. */
  double preparationBytes(Model model);

  /** A quick guess, made without tables, that an exact sum is out of reach. False if in doubt. */
  boolean looksTooWide(Model model);

  /**
   * Builds and simplifies the tables of a model at one beta.
   *
   * @throws org.partita.api.RefusalException if the beta is infinite and has no meaning for the
   *     model
   */
  Elimination prepare(Model model, double beta);

  /** The number of states that have weight at a beta. It must be at most {@code exp(logBound)}. */
  Tally count(Model model, double beta, double logBound, double searchNanos);

  /** The number of states at each energy, if {@link #energyUnit} finds a unit. */
  Optional<Tally> countByEnergy(Model model, double searchNanos);

  /** The largest step of which every difference of energy within a table is a multiple. */
  OptionalDouble energyUnit(Model model);
}
