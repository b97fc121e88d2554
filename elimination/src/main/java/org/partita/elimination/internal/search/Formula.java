package org.partita.elimination.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.partita.api.internal.LogMath;

/**
 * Clauses over variables with two values, and a weight for each literal. The literal {@code 2 v +
 * x} says that variable v has the value x, so {@code literal ^ 1} is its negation and {@code
 * literal >> 1} its variable.
 *
 * <p>Its sum is over the assignments of the shown variables that extend to a solution. Each has the
 * product of its literals' weights.
 *
 * @param clauses none repeats a variable
 * @param logWeights finite, and 0 for the literals of hidden variables
 */
record Formula(int variables, List<int[]> clauses, double[] logWeights, BitSet hidden) {
  static int literal(int variable, int value) {
    return 2 * variable + value;
  }

  boolean isWeighted() {
    return Arrays.stream(logWeights).anyMatch(log -> log != 0);
  }

  /** The log of the total weight of a variable's two values. */
  double logOfBoth(int variable) {
    return hidden.get(variable)
        ? 0
        : LogMath.add(logWeights[2 * variable], logWeights[2 * variable + 1]);
  }

  long literals() {
    return clauses.stream().mapToLong(clause -> clause.length).sum();
  }
}
