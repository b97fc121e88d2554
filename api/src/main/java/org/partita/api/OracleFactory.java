package org.partita.api;

/**
 * Makes the oracle of a run. Bind one in a Guice module to replace Partita's choice of sampler.
 * Partita checks every batch against the budget, but cannot check the samples' law, so the answer
 * is {@code assumed} at best. On a cluster the factory must be serializable.
 */
@FunctionalInterface
public interface OracleFactory {
  /**
   * An oracle for every beta of a finite range.
   *
   * @param model the model to sample. It differs from the run's own model if zeros in its tables
   *     were softened, or a huge constant was taken off its energy.
   */
  Oracle oracle(Model model, Interval betas);
}
