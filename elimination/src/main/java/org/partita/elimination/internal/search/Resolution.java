package org.partita.elimination.internal.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.internal.Cancellation;

/**
 * Removes variables by replacing their clauses with all resolvents, where that adds no clause. This
 * keeps the sum for a hidden variable, and for one of weight 1 that the others define. It also puts
 * a long clause together again that a reader has split. Source: Lagniez, Lonca and Marquis,
 * "Improving model counting by leveraging definability" (2016).
 */
final class Resolution {
  /** A variable with more pairs of clauses is not worth a look. */
  private static final int MOST_PAIRS = 2000;

  private static final long MOST_DEFINITION_STEPS = 20_000;

  private final Reduction formula;
  private final List<int[]> clauses;
  private final BitSet removed = new BitSet();
  private final Ints[] occurrences;
  private final boolean[] marks;
  private final Deque<Integer> queue = new ArrayDeque<>();
  private final BitSet queued = new BitSet();
  private long steps;

  private Resolution(Reduction formula) {
    this.formula = formula;
    this.clauses = new ArrayList<>();
    this.occurrences = new Ints[2 * formula.variables];
    this.marks = new boolean[occurrences.length];
    Arrays.setAll(occurrences, literal -> new Ints());
    formula.clauses().forEach(this::add);
  }

  /** The variables that are {@code kept} stay, unless they are hidden. */
  static void simplify(Reduction formula, BitSet kept, long mostSteps) {
    Resolution work = new Resolution(formula);
    IntStream.range(0, formula.variables)
        .mapToLong(
            v ->
                (long) (work.occurrences[2 * v].size() + work.occurrences[2 * v + 1].size()) << 32
                    | v)
        .sorted()
        .forEach(key -> work.enqueue((int) key));
    while (!work.queue.isEmpty() && work.steps < mostSteps) {
      Cancellation.check();
      int variable = work.queue.remove();
      work.queued.clear(variable);
      boolean hasNoWeight =
          formula.logWeights[2 * variable] == 0 && formula.logWeights[2 * variable + 1] == 0;
      if (!formula.isGone(variable)
          && (formula.hidden.get(variable) || (hasNoWeight && !kept.get(variable)))) {
        work.tryToRemove(variable);
      }
    }
    formula.spend(work.steps);
    formula.replaceClauses(
        IntStream.range(0, work.clauses.size())
            .filter(index -> !work.removed.get(index))
            .mapToObj(work.clauses::get)
            .toList());
  }

  private void enqueue(int variable) {
    if (!queued.get(variable)) {
      queued.set(variable);
      queue.add(variable);
    }
  }

  private void add(int[] clause) {
    for (int literal : clause) {
      occurrences[literal].add(clauses.size());
    }
    clauses.add(clause);
    steps += 4L * clause.length;
  }

  private List<int[]> holding(int literal) {
    int[] all = occurrences[literal].toArray();
    occurrences[literal].clear();
    List<int[]> live = new ArrayList<>();
    for (int index : all) {
      if (!removed.get(index)) {
        occurrences[literal].add(index);
        live.add(clauses.get(index));
      }
    }
    steps += 20L + 2L * all.length;
    return live;
  }

  private void tryToRemove(int variable) {
    List<int[]> negative = holding(Formula.literal(variable, 0));
    List<int[]> positive = holding(Formula.literal(variable, 1));
    long pairs = (long) negative.size() * positive.size();
    // A variable that has only one sign is defined only if it is forced, which probing finds.
    if (pairs > MOST_PAIRS || (pairs == 0 && !formula.hidden.get(variable))) {
      return;
    }
    List<int[]> resolvents = new ArrayList<>();
    for (int[] one : positive) {
      for (int[] other : negative) {
        resolvent(one, other, variable).ifPresent(resolvents::add);
        if (resolvents.size() > negative.size() + positive.size()) {
          return;
        }
      }
    }
    if (!formula.hidden.get(variable) && !isDefined(variable, negative, positive)) {
      return;
    }
    for (int value = 0; value < 2; value++) {
      for (int index : occurrences[Formula.literal(variable, value)].toArray()) {
        removed.set(index);
        Arrays.stream(clauses.get(index)).forEach(literal -> enqueue(literal >> 1));
      }
    }
    resolvents.forEach(this::add);
    formula.remove(variable, positive);
  }

  /** Empty if it is always true. */
  private Optional<int[]> resolvent(int[] one, int[] other, int variable) {
    Ints literals = new Ints();
    boolean isAlwaysTrue = false;
    for (int[] clause : List.of(one, other)) {
      for (int literal : clause) {
        if (literal >> 1 != variable && !marks[literal]) {
          isAlwaysTrue |= marks[literal ^ 1];
          marks[literal] = true;
          literals.add(literal);
        }
      }
    }
    for (int i = 0; i < literals.size(); i++) {
      marks[literals.get(i)] = false;
    }
    steps += 10L + one.length + other.length;
    return isAlwaysTrue ? Optional.empty() : Optional.of(literals.toArray());
  }

  /**
   * Whether no values of the shown variables allow both of its own. That is so if its clauses
   * cannot all hold without it. The clauses that hold a hidden variable are left out, since that
   * could differ between the two solutions.
   */
  private boolean isDefined(int variable, List<int[]> negative, List<int[]> positive) {
    steps +=
        Stream.concat(negative.stream(), positive.stream())
            .mapToLong(clause -> clause.length)
            .sum();
    Map<Integer, Integer> places = new HashMap<>();
    List<int[]> without =
        Stream.concat(negative.stream(), positive.stream())
            .filter(
                clause ->
                    Arrays.stream(clause).noneMatch(literal -> formula.hidden.get(literal >> 1)))
            .map(
                clause ->
                    Arrays.stream(clause)
                        .filter(literal -> literal >> 1 != variable)
                        .map(
                            literal ->
                                Formula.literal(
                                    places.computeIfAbsent(literal >> 1, v -> places.size()),
                                    literal & 1))
                        .toArray())
            .toList();
    SatSolver solver = new SatSolver(places.size(), without);
    boolean isDefined = solver.solve(MOST_DEFINITION_STEPS) == SatSolver.Verdict.UNSATISFIABLE;
    steps += 200 + 2 * solver.steps();
    return isDefined;
  }
}
