package org.partita.samplers.internal.singlesite;

import org.partita.samplers.internal.support.RandomWords;

/**
 * Decides flips of a two-state site exactly as {@link AcceptanceTable} does, but with less work. A
 * site flips if beta times the change of energy is below a threshold that depends on the random
 * word alone. The word's top bits bound that threshold, which settles all but a few flips in a
 * thousand.
 */
final class FlipThresholds {
  private static final int BITS = 10;
  private static final int CELLS = 1 << BITS;

  /** Far more than rounding can move a threshold. */
  private static final double MARGIN = 1e-9;

  private static final FlipThresholds HEAT_BATH = new FlipThresholds(UpdateRule.GLAUBER);
  private static final FlipThresholds METROPOLIS = new FlipThresholds(UpdateRule.METROPOLIS);

  private final AcceptanceTable closeCalls;
  private final double inverseProposal;

  /** For each cell of words, the middle of its thresholds, and their greatest distance from it. */
  private final double[] middles = new double[CELLS];

  private final double[] radii = new double[CELLS];

  private FlipThresholds(UpdateRule rule) {
    this.closeCalls = AcceptanceTable.of(rule);
    this.inverseProposal = 1 / rule.proposalProbability(0);
    for (int cell = 0; cell < CELLS; cell++) {
      double least = inverseProposal * cell / CELLS;
      double high = threshold(rule, least);
      double low = threshold(rule, inverseProposal * (cell + 1) / CELLS);
      if (least >= 1) {
        // No flip is even proposed.
        middles[cell] = Double.NEGATIVE_INFINITY;
      } else if (Double.isFinite(high - low)) {
        middles[cell] = (high + low) / 2;
        radii[cell] = (high - low) / 2 + MARGIN;
      } else {
        radii[cell] = Double.POSITIVE_INFINITY;
      }
    }
  }

  static FlipThresholds of(UpdateRule rule) {
    return rule == UpdateRule.GLAUBER ? HEAT_BATH : METROPOLIS;
  }

  /** The inverse of {@link UpdateRule#acceptanceProbability}. */
  private static double threshold(UpdateRule rule, double probability) {
    return Math.log((rule == UpdateRule.GLAUBER ? 1 - probability : 1) / probability);
  }

  /** Writes to {@code next} each lane's value, flipped or not, given a flip's change of energy. */
  void flip(int[] current, double[] changes, double[] betas, long[] words, int[] next) {
    long doubtful = 0;
    // Close calls wait for a second loop, because a call in this one would slow every lane. The
    // masks change no index, but spare its bounds check.
    for (int lane = 0; lane < next.length; lane++) {
      int cell = (int) (words[lane] >>> (Long.SIZE - BITS));
      double excess =
          UpdateRule.betaDeltaH(betas[lane], changes[lane]) - middles[cell & (middles.length - 1)];
      next[lane] = current[lane] ^ (int) (Double.doubleToRawLongBits(excess) >>> 63);
      if (!(Math.abs(excess) > radii[cell & (radii.length - 1)])) {
        doubtful |= 1L << lane;
      }
    }
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      int lane = Long.numberOfTrailingZeros(doubtful);
      next[lane] =
          current[lane]
              ^ closeCalls.decide(
                  RandomWords.uniform(words[lane]) * inverseProposal,
                  UpdateRule.betaDeltaH(betas[lane], changes[lane]));
    }
  }
}
