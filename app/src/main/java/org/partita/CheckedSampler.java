package org.partita;

import java.util.List;
import org.partita.internal.check.Findings;

/** The findings of the sampler checks, behind the public interface. */
record CheckedSampler(Findings findings) implements SamplerReport {
  @Override
  public String sampler() {
    return findings.sampler();
  }

  @Override
  public List<String> failures() {
    return findings.failures();
  }

  @Override
  public double falseAlarmRate() {
    return findings.falseAlarmRate();
  }

  @Override
  public String toString() {
    return findings.toString();
  }
}
