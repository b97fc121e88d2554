package org.partita.benchmarks.soak;

import java.util.List;

/**
 * A one-sided binomial test that proven claims miss no more often than their confidence allows.
 *
 * @param allowed the most misses that pass
 */
record Coverage(long misses, long allowed) {
  static Coverage of(List<Outcome> outcomes, double confidence, double falseAlarmRate) {
    long misses = outcomes.stream().filter(outcome -> outcome.verdict().isMiss()).count();
    long covered =
        outcomes.stream().filter(outcome -> outcome.verdict() == Verdict.COVERED).count();
    return new Coverage(misses, allowedMisses(misses + covered, 1 - confidence, falseAlarmRate));
  }

  /** The least count that is exceeded with probability at most {@code falseAlarmRate}. */
  static long allowedMisses(long claims, double missRate, double falseAlarmRate) {
    double logOdds = Math.log(missRate) - Math.log1p(-missRate);
    double logProbability = (double) claims * Math.log(missRate);
    double tail = 0;
    for (long count = claims; count > 0; count--) {
      tail += Math.exp(logProbability);
      if (tail > falseAlarmRate) {
        return count;
      }
      logProbability += Math.log((double) count / (double) (claims - count + 1)) - logOdds;
    }
    return 0;
  }

  boolean passed() {
    return misses <= allowed;
  }
}
