package org.partita.estimator.internal.problem;

import java.io.Serializable;
import org.partita.api.Guarantee;

/**
 * Where a chain's number of sweeps comes from.
 *
 * @param time for {@code STATED}, the sweeps to distance 1/4
 * @param sweeps for {@code FIXED}, the sweeps for each sample
 */
public record Mixing(Mixing.Mode mode, double time, int sweeps, int maxSweeps)
    implements Serializable {
  /** The mixing modes, each with the best guarantee that it can give. */
  public enum Mode {
    PROVEN(Guarantee.PROVEN),
    STATED(Guarantee.ASSUMED),
    MEASURED(Guarantee.UNPROVEN),
    FIXED(Guarantee.UNPROVEN);

    public final Guarantee guarantee;

    Mode(Guarantee guarantee) {
      this.guarantee = guarantee;
    }
  }
}
