package org.partita.elimination.internal.search;

import java.util.List;
import java.util.Optional;
import org.partita.api.internal.Cancellation;

/**
 * Looks for one solution, by search with learned clauses and restarts. It keeps what it learns from
 * one question to the next. Source: Eén and Sörensson, "An extensible SAT-solver" (2003).
 */
final class SatSolver {
  /** What a search found within its limit. */
  enum Verdict {
    SATISFIABLE,
    UNSATISFIABLE,
    UNKNOWN
  }

  private static final int CONFLICTS_PER_RESTART = 64;

  /** The steps that choosing a variable is charged. */
  private static final int DECISION_STEPS = 12;

  private final Propagator state;
  private final ActivityHeap open;

  /** The value that each variable is tried at first: its latest, unless the caller changes it. */
  final boolean[] phases;

  private boolean isContradictory;
  private long ownSteps;

  SatSolver(int variables, List<int[]> clauses) {
    this.state =
        Propagator.of(variables, clauses.stream().filter(clause -> clause.length > 1).toList());
    this.open = new ActivityHeap(variables);
    this.phases = new boolean[variables];
    clauses.stream()
        .filter(clause -> clause.length <= 1)
        .forEach(clause -> isContradictory |= clause.length == 0 || !state.force(clause[0]));
  }

  long steps() {
    return state.steps() + ownSteps;
  }

  /** Whether a literal is known to follow from the clauses. */
  boolean isForced(int literal) {
    return state.values[literal] > 0;
  }

  /**
   * Searches for a solution in which some literals are true. If it finds one, {@link #phases} holds
   * it.
   */
  Verdict solve(long mostSteps, int... assumptions) {
    long limit = steps() + mostSteps;
    Verdict verdict = Verdict.UNKNOWN;
    for (int restart = 1; verdict == Verdict.UNKNOWN && steps() < limit; restart++) {
      Cancellation.check();
      // Each length of run gets about the same share of the conflicts.
      verdict = run(CONFLICTS_PER_RESTART * Integer.lowestOneBit(restart), limit, assumptions);
      backtrack(0);
    }
    return verdict;
  }

  private Verdict run(int mostConflicts, long limit, int[] assumptions) {
    int conflicts = 0;
    while (!isContradictory) {
      int conflict = state.propagate();
      if (conflict != Propagator.NONE) {
        conflicts++;
        learn(conflict);
        continue;
      } else if (conflicts >= mostConflicts || steps() >= limit) {
        return Verdict.UNKNOWN;
      }
      int next = Propagator.NONE;
      for (int i = 0; i < assumptions.length && next == Propagator.NONE; i++) {
        next = state.values[assumptions[i]] > 0 ? next : assumptions[i];
      }
      ownSteps += assumptions.length;
      if (next != Propagator.NONE && state.values[next] < 0) {
        return Verdict.UNSATISFIABLE;
      }
      while (next == Propagator.NONE && !open.isEmpty()) {
        int variable = open.removeMostActive();
        ownSteps += DECISION_STEPS;
        next =
            state.values[2 * variable] == 0
                ? Formula.literal(variable, phases[variable] ? 1 : 0)
                : next;
      }
      if (next == Propagator.NONE) {
        return Verdict.SATISFIABLE;
      }
      state.decide(next);
    }
    return Verdict.UNSATISFIABLE;
  }

  private void learn(int conflict) {
    Optional<Propagator.Lemma> found =
        state.level() == 0 ? Optional.empty() : state.learn(conflict);
    isContradictory = found.isEmpty();
    found.ifPresent(
        lemma -> {
          open.bump(state.involved());
          backtrack(lemma.level());
          if (lemma.index() == Propagator.NONE) {
            state.force(lemma.literal());
          } else {
            state.imply(lemma.index());
          }
        });
  }

  private void backtrack(int level) {
    int before = state.assigned();
    state.backtrack(level);
    // The trail still holds the literals that were undone, and all of it is wanted for a solution.
    for (int i = level == 0 ? 0 : state.assigned(); i < before; i++) {
      int literal = state.onTrail(i);
      phases[literal >> 1] = (literal & 1) == 1;
      open.insert(literal >> 1);
    }
    ownSteps += before - (level == 0 ? 0 : state.assigned());
  }
}
