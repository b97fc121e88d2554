package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Accepts or rejects moves with exactly the rule's probability, but seldom calls {@code exp}. A
 * table gives a lower and an upper bound on the probability. Only a uniform number that falls
 * between the two needs the probability itself.
 */
final class AcceptanceTable {
  private static final int STEPS_PER_UNIT = 64;
  private static final int MIDDLE = 8 * STEPS_PER_UNIT;
  private static final AcceptanceTable HEAT_BATH = new AcceptanceTable(UpdateRule.GLAUBER);
  private static final AcceptanceTable METROPOLIS = new AcceptanceTable(UpdateRule.METROPOLIS);

  private final UpdateRule rule;

  /**
   * The probability at evenly spaced values of beta times the change of energy. Entries {@code i}
   * and {@code i + 2} bound it over cell {@code i}, whether the index was rounded up or down.
   */
  private final double[] table = new double[2 * MIDDLE + 3];

  private AcceptanceTable(UpdateRule rule) {
    this.rule = rule;
    Arrays.setAll(table, i -> rule.acceptanceProbability((i - 1.0 - MIDDLE) / STEPS_PER_UNIT));
    table[0] = 1;
    table[table.length - 1] = 0;
  }

  static AcceptanceTable of(UpdateRule rule) {
    return rule == UpdateRule.GLAUBER ? HEAT_BATH : METROPOLIS;
  }

  /**
   * 1 if {@code uniform} is below the probability of accepting a move, and otherwise 0. {@code
   * betaDeltaH} is beta times the change of energy that the move makes.
   */
  int decide(double uniform, double betaDeltaH) {
    int cell = MIDDLE + Math.max(-MIDDLE, Math.min(MIDDLE, (int) (betaDeltaH * STEPS_PER_UNIT)));
    int surely = RandomWords.below(uniform, table[cell + 2]);
    return surely == RandomWords.below(uniform, table[cell])
        ? surely
        : RandomWords.below(uniform, rule.acceptanceProbability(betaDeltaH));
  }
}
