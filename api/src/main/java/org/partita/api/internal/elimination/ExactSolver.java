package org.partita.api.internal.elimination;

import java.io.Serializable;
import java.util.Optional;

/**
 * A way to sum over every state. A new solver is one such class, and one binding. It travels with
 * the tasks, and each of them asks it for the job again.
 */
public interface ExactSolver extends Serializable {
  /** The name that checkpoints leave out, since its solver is the usual one. */
  String ELIMINATION = "elimination";

  /** The name that a checkpoint gives this solver's tasks. */
  String name();

  /**
   * The job of summing {@code tables.modelAt(beta)}, or empty if the solver does not serve it. An
   * offer must be quick, and the same every time.
   *
   * @throws org.partita.api.RefusalException to decline with a reason that the user should hear
   */
  Optional<ExactJob> offer(SharedTables tables, double beta);

  /** A sentence on how a sum was made, given the width in its price, or 0 if it had no price. */
  String evidence(int width);
}
