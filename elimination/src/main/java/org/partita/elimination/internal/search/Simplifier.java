package org.partita.elimination.internal.search;

import java.util.BitSet;

/** Simplifies a formula before a search, within some work. The cheap steps come first. */
final class Simplifier {
  private static final int MOST_ROUNDS = 3;

  /** Another round follows one that took this share off the formula. */
  private static final double WORTHWHILE_GAIN = 0.05;

  private Simplifier() {}

  /**
   * The simplified formula. The probabilities of the variables that are {@code kept} can be told
   * from it afterwards.
   *
   * @param mostSteps the work for each kind of step
   */
  static Reduction simplify(Formula formula, BitSet kept, long mostSteps) {
    Reduction reduction = new Reduction(formula);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      long before = reduction.size();
      Probing.literals(reduction, mostSteps);
      Resolution.simplify(reduction, reduction.representatives(kept), mostSteps);
      if (round == 0) {
        Sweeping.simplify(reduction, mostSteps);
        Resolution.simplify(reduction, reduction.representatives(kept), mostSteps);
      }
      Probing.clauses(reduction, mostSteps);
      if ((double) reduction.size() >= (1 - WORTHWHILE_GAIN) * (double) before) {
        break;
      }
    }
    return reduction;
  }
}
