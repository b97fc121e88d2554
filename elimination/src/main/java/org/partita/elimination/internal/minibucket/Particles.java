package org.partita.elimination.internal.minibucket;

import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.LogTable;
import org.partita.elimination.internal.tables.NegativeExp;

/**
 * A population of draws that advance together, and are resampled when their weights grow uneven.
 * Their mean weight has the same expectation as one draw's, and a far smaller variance. Source: Del
 * Moral, Doucet and Jasra, "Sequential Monte Carlo samplers" (2006).
 */
final class Particles {
  /** The population is resampled when its effective size falls below this share. */
  private static final double LEAST_EFFECTIVE_SHARE = 0.7;

  private static final double TOP_ODDS = 0x1p24;

  private final Chance chance;
  private final char[][] states;
  private final double[] logWeights;
  private final long[] odds;

  /** The size is at most 2^18, so that products of odds and sizes fit a long. */
  Particles(int size, int variables, Chance chance) {
    this.chance = chance;
    this.states = new char[size][variables];
    this.logWeights = new double[size];
    this.odds = new long[size];
  }

  double logMeanWeight(Conditional[] conditionals, ImportanceDraws draws) {
    for (Conditional conditional : conditionals) {
      Cancellation.check();
      for (int i = 0; i < states.length; i++) {
        logWeights[i] += logWeights[i] == LogMath.ZERO ? 0 : draws.visit(conditional, states[i]);
      }
      if (conditional.isSplit() && isUneven()) {
        resample();
      }
    }
    return LogMath.mean(logWeights);
  }

  /** Passes on each member that has weight, with its share of the total. */
  void forEachLiving(ObjDoubleConsumer<char[]> members) {
    double logTotal = LogMath.sum(logWeights);
    for (int i = 0; i < states.length; i++) {
      if (logWeights[i] != LogMath.ZERO) {
        members.accept(states[i], Math.exp(logWeights[i] - logTotal));
      }
    }
  }

  /** Also sets each member's odds: its weight, rounded up so that no living member is lost. */
  private boolean isUneven() {
    double most = LogTable.max(logWeights);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < odds.length; i++) {
      double relative = logWeights[i] - most > -20 ? NegativeExp.of(logWeights[i] - most) : 0;
      odds[i] = logWeights[i] == LogMath.ZERO ? 0 : (long) (relative * TOP_ODDS) + 1;
      sum += relative;
      squares += relative * relative;
    }
    return sum * sum < LEAST_EFFECTIVE_SHARE * odds.length * squares;
  }

  /**
   * Residual resampling. Each copy gets its parent's weight over the parent's expected number of
   * copies.
   */
  private void resample() {
    int size = odds.length;
    long total = Arrays.stream(odds).sum();
    int[] copies = new int[size];
    long[] remainders = new long[size];
    int placed = 0;
    for (int i = 0; i < size; i++) {
      copies[i] = (int) (odds[i] * size / total);
      remainders[i] = (i == 0 ? 0 : remainders[i - 1]) + odds[i] * size % total;
      placed += copies[i];
    }
    for (; placed < size; placed++) {
      copies[chance.pick(remainders, size)]++;
    }
    int vacant = 0;
    for (int i = 0; i < size; i++) {
      logWeights[i] -= copies[i] == 0 ? 0 : Math.log((double) (odds[i] * size) / (double) total);
      for (int extra = 1; extra < copies[i]; extra++, vacant++) {
        while (copies[vacant] != 0) {
          vacant++;
        }
        System.arraycopy(states[i], 0, states[vacant], 0, states[i].length);
        logWeights[vacant] = logWeights[i];
      }
    }
  }
}
