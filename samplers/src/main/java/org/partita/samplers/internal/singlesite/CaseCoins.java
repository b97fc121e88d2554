package org.partita.samplers.internal.singlesite;

import java.util.stream.Stream;

/**
 * For each local case of a multispin kernel, a row of random bits with that case's probability of a
 * move. Cases with equal probabilities share a row.
 */
final class CaseCoins {
  /**
   * A probability is compared with this many earlier ones. A hub has too many cases to compare them
   * all.
   */
  private static final int LOOK_BACK = 8;

  private final BernoulliBits.Probabilities[] probabilities;
  private final long[][] rows;
  private final long[][] byCase;
  private int distinct;

  /** Each row has {@code width} words. */
  CaseCoins(int cases, int width) {
    this.probabilities =
        Stream.generate(BernoulliBits.Probabilities::new)
            .limit(cases)
            .toArray(BernoulliBits.Probabilities[]::new);
    this.rows = new long[cases][Math.min(BernoulliBits.BLOCK, width)];
    this.byCase = rows.clone();
  }

  /** Sets a case's probability in each of 1 or 64 lanes. The cases must be set in order, from 0. */
  void set(int localCase, double[] laneProbabilities, int lanes) {
    distinct = localCase == 0 ? 0 : distinct;
    for (int row = distinct - 1; row >= Math.max(0, distinct - LOOK_BACK); row--) {
      if (probabilities[row].hasSame(laneProbabilities, lanes)) {
        byCase[localCase] = rows[row];
        return;
      }
    }
    probabilities[distinct].set(laneProbabilities, lanes);
    byCase[localCase] = rows[distinct++];
  }

  /**
   * Draws the first {@code count} words of each row afresh. At each position, a lane may use the
   * bit of one case only.
   */
  void toss(BernoulliBits bernoulli, int count) {
    bernoulli.draw(probabilities, distinct, rows, count);
  }

  long[] of(int localCase) {
    return byCase[localCase];
  }
}
