package org.partita.api.internal.elimination;

import org.partita.api.Model;

/** The model of a run, and its tables, which exact solvers share with each other and with draws. */
public interface SharedTables {
  /** The user's own model, whose states are to be counted. */
  Model original();

  /** The model to sum at a beta. Large constants may have been taken off it. */
  Model modelAt(double beta);

  /** The tables of {@link #modelAt}, which are built once on each machine. */
  Elimination at(double beta);
}
