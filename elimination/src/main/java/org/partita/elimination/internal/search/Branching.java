package org.partita.elimination.internal.search;

import java.util.Arrays;
import org.partita.elimination.internal.order.TreeDecomposition;

/**
 * Chooses the variable to branch on. It favours those near the centre of a tree decomposition, in
 * many clauses, and in recent conflicts. The narrower the decomposition, the more it counts.
 * Source: Korhonen and Järvisalo, "Integrating tree decompositions into decision heuristics of
 * propositional model counters" (2021).
 */
final class Branching {
  private static final double CENTRE_WEIGHT = 100;
  private static final double MOST_CENTRE_WEIGHT = 1e7;
  private static final double CONFLICT_WEIGHT = 10;
  private static final int DECISIONS_PER_HALVING = 512;

  /** Above any other score, so that every shown variable comes before a hidden one. */
  private static final double SHOWN_BONUS = 1e11;

  private final double[] fixedScores;

  /** Activities are kept times a growing factor, in the place of halving them all. */
  private final double[] activities;

  private final double[] trueness;
  private double factor = 1;
  private int decisions;

  Branching(Formula formula, TreeDecomposition tree) {
    int variables = formula.variables();
    double weight =
        Math.min(
            MOST_CENTRE_WEIGHT,
            CENTRE_WEIGHT
                * StrictMath.exp((double) variables / Math.max(1, tree.width()))
                / Math.max(1, variables));
    double deepest = Math.max(1, Arrays.stream(tree.depths()).max().orElse(0));
    this.fixedScores = new double[variables];
    this.activities = new double[variables];
    this.trueness = new double[variables];
    Arrays.setAll(
        fixedScores,
        v ->
            weight * (1 - tree.depths()[v] / deepest)
                + (formula.hidden().get(v) ? 0 : SHOWN_BONUS));
  }

  int choose(int[] variables, int[] frequencies) {
    double scale = CONFLICT_WEIGHT / factor;
    int best = variables[0];
    double bestScore = -1;
    for (int variable : variables) {
      double score = fixedScores[variable] + frequencies[variable] + scale * activities[variable];
      if (score > bestScore) {
        best = variable;
        bestScore = score;
      }
    }
    return best;
  }

  /** The literal to try first. */
  int decide(int variable) {
    if (++decisions % DECISIONS_PER_HALVING == 0) {
      factor *= 2;
      if (factor > 0x1p500) {
        Arrays.setAll(activities, v -> activities[v] / factor);
        factor = 1;
      }
    }
    return Formula.literal(variable, trueness[variable] >= 0 ? 1 : 0);
  }

  void noteConflict(Ints literals) {
    for (int i = 0; i < literals.size(); i++) {
      activities[literals.get(i) >> 1] += factor;
      trueness[literals.get(i) >> 1] += 2 * (literals.get(i) & 1) - 1;
    }
  }
}
