package org.partita.api.internal;

import java.io.Serializable;

/**
 * A piece of work described by plain data. Its result depends on that data and the shared context
 * alone, so it is the same on any thread or machine.
 */
public interface Task<C> extends Serializable {
  double[] run(C context);

  /** Says which task this is, so that a checkpoint can tell that a stored result belongs to it. */
  String label();
}
