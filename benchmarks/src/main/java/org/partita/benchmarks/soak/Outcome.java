package org.partita.benchmarks.soak;

import java.util.Optional;
import org.partita.api.Guarantee;

/**
 * What the report keeps of one run.
 *
 * @param guarantee empty if the run gave no answer
 * @param detail the answer beside the truth, or the message that came instead
 */
record Outcome(
    long seed,
    ModelFamily family,
    String method,
    String summary,
    Optional<Guarantee> guarantee,
    Verdict verdict,
    String detail,
    boolean stoppedByClock) {
  static Outcome of(
      SoakCase soakCase,
      Optional<Guarantee> guarantee,
      Verdict verdict,
      String detail,
      RunGuard guard) {
    return new Outcome(
        soakCase.seed(),
        soakCase.family(),
        soakCase.method().name(),
        soakCase.summary(),
        guarantee,
        verdict,
        detail,
        guard.stoppedByClock());
  }

  boolean isLabelled(Guarantee label) {
    return guarantee.equals(Optional.of(label));
  }
}
