package org.partita.estimator.internal;

import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Oracle;

/**
 * An oracle that has been chosen for a run.
 *
 * @param sweeps the sweeps that a sample is expected to take at most
 */
record Supply(
    Workshop.Source source,
    Oracle.Quote quote,
    Guarantee guarantee,
    boolean isChain,
    double sweeps) {
  String sampler() {
    return source.sampler();
  }

  double sampleCost() {
    return sweeps * quote.sweepCost();
  }

  /** The counted nanoseconds for some samples. Chains cost as much for one lane as for all. */
  double cost(int samples) {
    return sampleCost() * (isChain ? Math.max(samples, Chains.LANES) : samples);
  }

  /** Completes "the samples come from ...". */
  String evidence() {
    return isChain
        ? sampler() + " chains whose length is set by " + quote.evidence()
        : (quote.distance() == 0 ? "exact draws by " : "draws by ") + quote.evidence();
  }
}
