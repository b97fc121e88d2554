package org.partita.api.internal;

/** A numbered list of tasks, and the merging of their results in that order. */
public interface Round<C> {
  long size();

  /** The task at an index. It must not depend on results of this round. */
  Task<C> task(long index);

  /** Merges the next result; false ends the round early. */
  boolean merge(long index, double[] result);
}
