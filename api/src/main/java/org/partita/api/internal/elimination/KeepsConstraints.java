package org.partita.api.internal.elimination;

/**
 * Marks a sampler that works from a model's tables. At a single beta it is given the model with its
 * zeros, and not the softened one. Its set-up is costly, so {@code auto} tries it only if no other
 * sampler serves.
 */
public interface KeepsConstraints {
  /**
   * Rounding moves the log of a state's probability by at most this, which is about what a kernel's
   * does.
   */
  double MOST_ALLOWANCE = 1e-4;
}
