package org.partita.api;

/** A theorem on how fast a kernel forgets the all-zero state. */
public interface MixingBound {
  /**
   * Sweeps after which a chain started in the all-zero state is, and stays, within {@code distance}
   * of the Gibbs distribution in total variation, at every beta of a range. Infinite where the
   * theorem says nothing.
   */
  double sweeps(Interval betas, double distance);

  /** The theorem's name, to complete "the chains' length is set by ...". */
  default String source() {
    return "the sampler's own mixing bound";
  }
}
