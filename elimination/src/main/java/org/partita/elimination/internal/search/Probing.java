package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.internal.Cancellation;

/**
 * Simplifies a formula by unit propagation from trial assignments. Source: Lagniez and Marquis,
 * "Preprocessing for propositional model counting" (2014).
 */
final class Probing {
  private Probing() {}

  /**
   * Fixes the negation of each literal that leads to a conflict, and each literal that follows from
   * both values of a variable. A literal that follows a variable both ways is equated with it.
   */
  static void literals(Reduction formula, long mostSteps) {
    Propagator state = Propagator.of(formula.variables, formula.clauses());
    int[] followsZeroOf = new int[2 * formula.variables];
    Arrays.fill(followsZeroOf, -1);
    for (int variable = 0;
        variable < formula.variables && state.steps() < mostSteps && !formula.isContradictory();
        variable++) {
      Cancellation.check();
      Ints units = new Ints();
      for (int value = 0;
          value < 2
              && units.size() == 0
              && state.values[2 * variable] == 0
              && !formula.isGone(variable);
          value++) {
        int trial = Formula.literal(variable, value);
        int start = state.assigned();
        state.decide(trial);
        if (state.propagate() != Propagator.NONE) {
          units.add(trial ^ 1);
        } else {
          for (int i = start + 1; i < state.assigned(); i++) {
            int literal = state.onTrail(i);
            if (value == 0) {
              followsZeroOf[literal] = variable;
            } else if (followsZeroOf[literal] == variable) {
              units.add(literal);
            } else if (followsZeroOf[literal ^ 1] == variable) {
              formula.equate(literal, trial);
            }
          }
        }
        state.backtrack(0);
      }
      if (!Arrays.stream(units.toArray()).allMatch(state::force)
          || state.propagate() != Propagator.NONE) {
        formula.contradict();
      }
    }
    List<int[]> clauses = new ArrayList<>(formula.clauses());
    IntStream.range(0, state.assigned()).forEach(i -> clauses.add(new int[] {state.onTrail(i)}));
    formula.spend(state.steps());
    formula.replaceClauses(clauses);
  }

  /**
   * Makes a clause's literals false one by one, without the clause. A literal that is false by then
   * is dropped. After a conflict, or a literal that is true by then, the others imply the clause,
   * as when one subsumes it. It then leaves the formula, longest first, so that components fall
   * apart sooner.
   */
  static void clauses(Reduction formula, long mostSteps) {
    List<int[]> clauses = new ArrayList<>(formula.clauses());
    clauses.sort(Comparator.<int[]>comparingInt(clause -> -clause.length));
    Propagator state = Propagator.of(formula.variables, clauses);
    List<int[]> kept = new ArrayList<>();
    for (int index = 0; index < clauses.size(); index++) {
      int[] clause = clauses.get(index);
      if (state.steps() >= mostSteps) {
        kept.add(clause);
        continue;
      }
      Cancellation.check();
      Ints needed = new Ints();
      boolean isImplied = false;
      state.ignore(index);
      for (int i = 0; i < clause.length && !isImplied; i++) {
        if (state.values[clause[i]] >= 0) {
          needed.add(clause[i]);
          isImplied = state.values[clause[i]] > 0;
        }
        if (state.values[clause[i]] == 0) {
          state.decide(clause[i] ^ 1);
          isImplied = state.propagate() != Propagator.NONE;
        }
      }
      state.backtrack(0);
      state.ignore(Propagator.NONE);
      int[] shorter = needed.toArray();
      if (isImplied && shorter.length > 1) {
        state.remove(index);
        formula.noteImplied(shorter);
        continue;
      } else if (shorter.length > 1 && shorter.length < clause.length) {
        state.remove(index);
        state.add(shorter.clone(), Propagator.PERMANENT);
      }
      kept.add(shorter);
    }
    formula.spend(state.steps());
    formula.replaceClauses(kept);
  }
}
