package org.partita.api.internal.elimination;

/** Work whose cost is known before anything large is allocated. */
public interface Computation<R> {
  Elimination.Size size();

  R run(Parallel parallel);
}
