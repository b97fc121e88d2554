package org.partita.samplers.internal.singlesite;

import java.util.Arrays;

/**
 * Decides moves exactly, yet seldom calls {@code exp}: a table brackets the acceptance, and only a
 * uniform number inside the bracket needs more.
 */
final class AcceptanceTable {
  private static final int STEPS_PER_UNIT = 64;
  private static final int MIDDLE = 8 * STEPS_PER_UNIT;
  private static final AcceptanceTable HEAT_BATH = new AcceptanceTable(UpdateRule.GLAUBER);
  private static final AcceptanceTable METROPOLIS = new AcceptanceTable(UpdateRule.METROPOLIS);

  private final UpdateRule rule;

  /**
   * Entries {@code i} and {@code i + 2} bracket cell {@code i}, whichever way its index was
   * rounded.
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

  /** 1 if {@code uniform} is below the acceptance at a rise of beta times the energy, else 0. */
  int decide(double uniform, double betaDeltaH) {
    int cell = MIDDLE + Math.max(-MIDDLE, Math.min(MIDDLE, (int) (betaDeltaH * STEPS_PER_UNIT)));
    int surely = RandomWords.below(uniform, table[cell + 2]);
    return surely == RandomWords.below(uniform, table[cell])
        ? surely
        : RandomWords.below(uniform, rule.acceptanceProbability(betaDeltaH));
  }
}
