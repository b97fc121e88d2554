package org.partita.elimination.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.Interval;
import org.partita.api.internal.LogMath;

/**
 * Certain bounds on the sum of a formula, from a search that has not finished.
 *
 * <p>What is finished counts with its sum. What is still to come counts as if it had no clause for
 * the upper bound. For the lower bound it counts with the weight of one solution, if a quick search
 * finds one that agrees with the decisions so far. Sums that learned clauses have made too low do
 * no harm, since their branch is 0 in truth.
 */
final class PartialSums<T> {
  private final Formula formula;
  private final Sums<T> sums;
  private final List<ComponentSearch<T>.Frame> frames;
  private final SatSolver solver;

  /** The solver's solution agrees with the decisions of the frames up to this one. */
  private int solvedDepth = -1;

  private PartialSums(Formula formula, Sums<T> sums, ComponentSearch<T> search) {
    this.formula = formula;
    this.sums = sums;
    this.frames = search.frames();
    this.solver = new SatSolver(formula.variables(), formula.clauses());
  }

  /**
   * Bounds on the log of the sum, up to rounding. Looking for a solution takes at most some steps.
   */
  static <T> Interval of(Formula formula, Sums<T> sums, ComponentSearch<T> search, long mostSteps) {
    PartialSums<T> partial = new PartialSums<>(formula, sums, search);
    partial.findSolution(mostSteps);
    return partial.bounds();
  }

  private void findSolution(long mostSteps) {
    for (int depth = frames.size() - 1; solvedDepth < 0; depth /= 2) {
      int[] decisions =
          IntStream.rangeClosed(1, depth).map(index -> frames.get(index).literal).toArray();
      long steps = depth == 0 ? mostSteps / 2 : (mostSteps / 2 - solver.steps()) / 2;
      solvedDepth = solver.solve(steps, decisions) == SatSolver.Verdict.SATISFIABLE ? depth : -1;
      if (depth == 0) {
        return;
      }
    }
  }

  private Interval bounds() {
    double low = LogMath.ZERO;
    double high = Double.POSITIVE_INFINITY;
    for (int depth = frames.size() - 1; depth >= 0; depth--) {
      ComponentSearch<T>.Frame frame = frames.get(depth);
      double branchLow = sums.log(frame.product);
      double branchHigh = branchLow;
      for (int index = frame.finishedParts; index < frame.parts.length; index++) {
        Component part = frame.parts[index];
        double ofSolution = depth <= solvedDepth ? logWeightOfSolution(part) : LogMath.ZERO;
        boolean isBeingSearched = index == frame.finishedParts;
        branchLow += isBeingSearched ? Math.max(low, ofSolution) : ofSolution;
        branchHigh +=
            isBeingSearched ? Math.min(high, logUnconstrained(part)) : logUnconstrained(part);
      }
      double otherBranch =
          frame.isLastBranch
              ? LogMath.ZERO
              : logUnconstrained(frame.component)
                  - formula.logOfBoth(frame.literal >> 1)
                  + formula.logWeights()[frame.literal ^ 1];
      // A hidden variable has a second branch only if its first is 0, so this sum holds for it too.
      low = LogMath.add(sums.log(frame.sum), branchLow);
      high = LogMath.add(LogMath.add(sums.log(frame.sum), branchHigh), otherBranch);
    }
    return Interval.between(low, high);
  }

  private double logWeightOfSolution(Component part) {
    return Arrays.stream(part.variables())
        .mapToDouble(
            variable ->
                formula.logWeights()[Formula.literal(variable, solver.phases[variable] ? 1 : 0)])
        .sum();
  }

  private double logUnconstrained(Component part) {
    return Arrays.stream(part.variables()).mapToDouble(formula::logOfBoth).sum();
  }
}
