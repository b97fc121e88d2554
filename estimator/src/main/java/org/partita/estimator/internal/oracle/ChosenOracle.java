package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import java.util.Optional;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Oracle;
import org.partita.api.internal.LaneOracle;
import org.partita.estimator.internal.run.SerialForm;

/**
 * An oracle that has been chosen for a run, with its terms.
 *
 * @param sweeps the sweeps that a sample is expected to take at most
 * @param exactLanes how many samples it draws at a time, if it is a {@link LaneOracle}
 */
public record ChosenOracle(
    SamplerRef ref,
    Oracle.Quote quote,
    Guarantee guarantee,
    boolean isChain,
    double sweeps,
    Optional<Integer> exactLanes)
    implements Serializable {
  private Object writeReplace() {
    return SerialForm.of(this);
  }

  public String sampler() {
    return ref.sampler();
  }

  public double sampleCost() {
    return sweeps * quote.sweepCost();
  }

  /** The counted nanoseconds for some samples. A batch costs as much for one lane as for all. */
  public double cost(int samples) {
    return sampleCost() * paidFor(samples);
  }

  /** The most sweeps that each of some samples may take, if all are to cost at most so much. */
  public int sweepsWithin(double nanos, int samples) {
    return (int) (nanos / paidFor(samples) / quote.sweepCost());
  }

  private double paidFor(int samples) {
    int lanes = exactLanes.orElse(isChain ? Chains.LANES : 1);
    return lanes * Math.ceil((double) samples / lanes);
  }

  /** Whether its trial is a forecast, and draws no samples. */
  public boolean forecasts() {
    return exactLanes.isPresent();
  }

  /** Completes "the samples come from ...". */
  public String evidence() {
    return isChain
        ? sampler() + " chains whose length is set by " + quote.evidence()
        : (quote.distance() == 0 ? "exact draws by " : "draws by ") + quote.evidence();
  }
}
