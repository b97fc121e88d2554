package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Oracle;

/**
 * An oracle that has been chosen for a run, with its terms.
 *
 * @param sweeps the sweeps that a sample is expected to take at most
 */
public record ChosenOracle(
    SamplerRef ref, Oracle.Quote quote, Guarantee guarantee, boolean isChain, double sweeps)
    implements Serializable {
  public String sampler() {
    return ref.sampler();
  }

  public double sampleCost() {
    return sweeps * quote.sweepCost();
  }

  /** The counted nanoseconds for some samples. Chains cost as much for one lane as for all. */
  public double cost(int samples) {
    return sampleCost() * (isChain ? Math.max(samples, Chains.LANES) : samples);
  }

  /** Completes "the samples come from ...". */
  public String evidence() {
    return isChain
        ? sampler() + " chains whose length is set by " + quote.evidence()
        : (quote.distance() == 0 ? "exact draws by " : "draws by ") + quote.evidence();
  }
}
