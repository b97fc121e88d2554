package org.partita.elimination.internal.search;

import java.util.BitSet;
import java.util.function.LongSupplier;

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
   * @param mostSteps the work for all the steps together, beyond a few passes over the formula
   */
  static Reduction simplify(Formula formula, BitSet kept, long mostSteps) {
    Reduction reduction = new Reduction(formula);
    // Each step gets half of what is left, so that the later ones get some.
    LongSupplier share = () -> Math.max(0, mostSteps - reduction.steps()) / 2;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      long before = reduction.size();
      Probing.literals(reduction, share.getAsLong());
      Resolution.simplify(reduction, reduction.representatives(kept), share.getAsLong());
      if (round == 0) {
        Sweeping.simplify(reduction, share.getAsLong());
        Resolution.simplify(reduction, reduction.representatives(kept), share.getAsLong());
      }
      Probing.clauses(reduction, share.getAsLong());
      if ((double) reduction.size() >= (1 - WORTHWHILE_GAIN) * (double) before) {
        break;
      }
    }
    return reduction;
  }
}
