package org.partita.api.internal.elimination;

import java.util.function.Supplier;
import org.partita.api.Model;

/** The model of a run, and its tables, which exact solvers share with each other and with draws. */
public interface SharedTables {
  /** The user's own model, whose states are to be counted. */
  Model original();

  /** The model to sum at a beta. Large constants may have been taken off it. */
  Model modelAt(double beta);

  /** The tables of {@link #modelAt}, which are built once on each machine. */
  Elimination at(double beta);

  /**
   * Whatever a solver keeps from one task to the next, such as a paused search. It is made afresh
   * on each machine, and whenever it has had to make room for others.
   */
  <T> T kept(Object key, Class<T> type, Supplier<T> maker);
}
