package org.partita.samplers.internal.lanes;

import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;

/** A way to draw up to 64 exact and independent samples at one beta. Shared between threads. */
interface Coupling {
  /**
   * A sample in each lane that was asked for.
   *
   * @param planes for each binary digit of a value, a word for each site
   * @param sweeps the work, in sweeps
   */
  record Samples(long[][] planes, long sweeps) {}

  /** The work of a draw in sweeps, or infinity if it would start more than {@code cap} back. */
  double forecastSweeps(int cap);

  /** Empty if some lane has not coalesced from {@code maxSweeps} back. */
  Optional<Samples> draw(long lanes, int maxSweeps, UniformRandomProvider random);
}
