package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded formulas of several kinds, and their sums by brute force. */
final class RandomFormulas {
  private RandomFormulas() {}

  /** Clauses of mixed lengths, with some gates and equivalences for the simplifier to find. */
  static Formula mixed(Random random, int variables, boolean isWeighted, boolean isProjected) {
    List<int[]> clauses = new ArrayList<>();
    for (int count = random.nextInt(3 * variables); count > 0; count--) {
      int kind = random.nextInt(20);
      int[] three = clause(random, 0, variables, Math.min(3, variables));
      if (kind == 0 && three.length == 3) {
        clauses.addAll(
            List.of(
                three,
                new int[] {three[0] ^ 1, three[1] ^ 1},
                new int[] {three[0] ^ 1, three[2] ^ 1}));
      } else if (kind == 1 && three.length >= 2) {
        clauses.addAll(
            List.of(new int[] {three[0], three[1]}, new int[] {three[0] ^ 1, three[1] ^ 1}));
      } else {
        int length = kind == 2 && random.nextInt(3) == 0 ? 1 : kind < 7 ? 2 : kind < 17 ? 3 : 5;
        clauses.add(clause(random, 0, variables, Math.min(length, variables)));
      }
    }
    BitSet hidden = new BitSet();
    double[] logWeights = new double[2 * variables];
    for (int variable = 0; variable < variables; variable++) {
      hidden.set(variable, isProjected && random.nextBoolean());
      for (int value = 0; value < 2 && isWeighted && !hidden.get(variable); value++) {
        logWeights[2 * variable + value] = random.nextBoolean() ? 0 : 3 * random.nextGaussian();
      }
    }
    return new Formula(variables, clauses, logWeights, hidden);
  }

  /** A clause on distinct variables from one up to another. */
  static int[] clause(Random random, int from, int to, int length) {
    return random
        .ints(from, to)
        .distinct()
        .limit(length)
        .map(variable -> Formula.literal(variable, random.nextInt(2)))
        .toArray();
  }

  /**
   * The weight of each assignment of the shown variables that extends to a solution, by its bits.
   */
  static Map<Integer, Double> solutions(Formula formula) {
    int hidden = formula.hidden().stream().map(variable -> 1 << variable).sum();
    int[][] masks =
        formula.clauses().stream()
            .map(
                clause ->
                    IntStream.range(0, 2)
                        .map(
                            value ->
                                Arrays.stream(clause)
                                    .filter(literal -> (literal & 1) == value)
                                    .map(literal -> 1 << (literal >> 1))
                                    .sum())
                        .toArray())
            .toArray(int[][]::new);
    Map<Integer, Double> weights = new HashMap<>();
    for (int bits = 0; bits < 1 << formula.variables(); bits++) {
      boolean holds = true;
      for (int i = 0; holds && i < masks.length; i++) {
        holds = ((~bits & masks[i][0]) | (bits & masks[i][1])) != 0;
      }
      if (holds) {
        weights.computeIfAbsent(
            bits & ~hidden,
            shown ->
                Math.exp(
                    IntStream.range(0, formula.variables())
                        .mapToDouble(v -> formula.logWeights()[2 * v + (shown >> v & 1)])
                        .sum()));
      }
    }
    return weights;
  }
}
