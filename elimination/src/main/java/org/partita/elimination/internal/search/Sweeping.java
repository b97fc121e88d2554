package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * Finds the literals that are the same in every solution, and the pairs that are equal in every
 * solution. It keeps classes of variables that no solution so far tells apart, and asks a {@link
 * SatSolver} for one that does. Source: Kuehlmann, "Dynamic transition relation simplification for
 * bounded property checking" (2004).
 */
final class Sweeping {
  /** The leader of the variables that have had one value so far. */
  private static final int CONSTANT = -1;

  /** One question may take this share of the work. */
  private static final int QUESTIONS_IN_BUDGET = 20;

  private final Reduction formula;
  private final SatSolver solver;
  private final long mostSteps;
  private final UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);

  /** Each variable's literal in the first solution, and the first variable of its class. */
  private final int[] first;

  private final int[] leaders;

  private Sweeping(Reduction formula, SatSolver solver, long mostSteps) {
    this.formula = formula;
    this.solver = solver;
    this.mostSteps = mostSteps;
    this.first = new int[formula.variables];
    this.leaders = new int[formula.variables];
    Arrays.setAll(first, variable -> Formula.literal(variable, solver.phases[variable] ? 1 : 0));
    Arrays.setAll(leaders, variable -> variable);
    formula
        .clauses()
        .forEach(
            clause -> Arrays.stream(clause).forEach(literal -> leaders[literal >> 1] = CONSTANT));
  }

  static void simplify(Reduction formula, long mostSteps) {
    SatSolver solver = new SatSolver(formula.variables, formula.clauses());
    SatSolver.Verdict verdict = solver.solve(mostSteps);
    if (verdict == SatSolver.Verdict.UNSATISFIABLE) {
      formula.contradict();
    } else if (verdict == SatSolver.Verdict.SATISFIABLE) {
      new Sweeping(formula, solver, mostSteps).sweep();
    }
    formula.spend(solver.steps());
  }

  private void sweep() {
    List<int[]> clauses = new ArrayList<>(formula.clauses());
    for (int variable = 0; variable < first.length && solver.steps() < mostSteps; variable++) {
      while (leaders[variable] != variable) {
        int leader = leaders[variable];
        int literal = first[variable];
        SatSolver.Verdict verdict =
            leader == CONSTANT ? ask(literal ^ 1) : ask(literal ^ 1, first[leader]);
        if (verdict == SatSolver.Verdict.UNSATISFIABLE && leader != CONSTANT) {
          verdict = ask(literal, first[leader] ^ 1);
        }
        if (verdict == SatSolver.Verdict.SATISFIABLE) {
          split(variable);
          continue;
        } else if (verdict == SatSolver.Verdict.UNSATISFIABLE && leader == CONSTANT) {
          clauses.add(new int[] {literal});
        } else if (verdict == SatSolver.Verdict.UNSATISFIABLE) {
          formula.equate(literal, first[leader]);
        }
        leaders[variable] = variable;
      }
    }
    formula.replaceClauses(clauses);
  }

  /** Random first values make a solution split many classes at once. */
  private SatSolver.Verdict ask(int... assumptions) {
    if (Arrays.stream(assumptions).anyMatch(literal -> solver.isForced(literal ^ 1))) {
      return SatSolver.Verdict.UNSATISFIABLE;
    }
    for (int variable = 0; variable < first.length; variable++) {
      solver.phases[variable] ^= leaders[variable] != variable && random.nextBoolean();
    }
    return solver.solve(mostSteps / QUESTIONS_IN_BUDGET, assumptions);
  }

  /** Splits each class by the latest solution. The variables before one are settled already. */
  private void split(int from) {
    Map<Integer, Integer> newLeaders = new HashMap<>();
    for (int variable = from; variable < first.length; variable++) {
      int leader = leaders[variable];
      if (leader != variable
          && isAsAtFirst(variable) != (leader == CONSTANT || isAsAtFirst(leader))) {
        newLeaders.putIfAbsent(leader, variable);
        leaders[variable] = newLeaders.getOrDefault(leader, variable);
      }
    }
  }

  private boolean isAsAtFirst(int variable) {
    return solver.phases[variable] == ((first[variable] & 1) == 1);
  }
}
