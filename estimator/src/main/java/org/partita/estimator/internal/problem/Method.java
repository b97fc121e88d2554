package org.partita.estimator.internal.problem;

import java.util.Optional;

/** A way to answer a problem. */
public interface Method {

  /**
   * Chooses the method's samplers and parameters.
   *
   * @throws org.partita.api.RefusalException if the method cannot answer the problem
   */
  Estimation prepare();

  /** The same, unless the whole estimate is too costly to run before any other method. */
  default Optional<Estimation> prepareIfCheap() {
    return Optional.empty();
  }
}
