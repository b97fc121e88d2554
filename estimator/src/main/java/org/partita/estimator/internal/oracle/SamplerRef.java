package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import org.partita.api.Interval;

/**
 * Names a sampler on a range of beta, so that a task can find it on any machine.
 *
 * @param relaxationTime the sweeps that a pilot measured, if {@code mixing.mode} is measured
 */
public record SamplerRef(String sampler, Interval betas, double relaxationTime)
    implements Serializable {
  /** The name of an oracle that a Guice module supplies. No provider can have it. */
  public static final String REPLACED_ORACLE = "module:oracle";

  public SamplerRef(String sampler, Interval betas) {
    this(sampler, betas, 0);
  }
}
