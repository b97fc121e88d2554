package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.Rounding;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * A formula while it is being simplified, with what is needed to undo that. Every step keeps the
 * sum, apart from the weights of the literals that it fixes.
 */
final class Reduction {
  /** A variable that has gone is 1 if one of some clauses needs that, and otherwise 0. */
  private record Gone(int variable, List<int[]> clauses) {}

  /** All four clauses on two variables. A search takes no shorter ones. */
  private static final Formula NO_SOLUTION =
      new Formula(
          2,
          List.of(new int[] {0, 2}, new int[] {0, 3}, new int[] {1, 2}, new int[] {1, 3}),
          new double[4],
          new BitSet());

  final int variables;
  final BitSet hidden;
  final double[] logWeights;

  /** Between steps, each has two literals or more, and holds no variable that has gone. */
  private List<int[]> clauses;

  /** Clauses that follow from the others. They help propagation, and join no components. */
  private List<int[]> implied = new ArrayList<>();

  /** For each literal, an equivalent one, which is itself unless its variable has gone. */
  private final int[] equivalents;

  private final BitSet isTrue = new BitSet();
  private final BitSet isGone = new BitSet();
  private final List<Gone> history = new ArrayList<>();
  private final ExactSum fixedWeight = new ExactSum();
  private boolean isContradictory;
  private double error;
  private long steps;

  Reduction(Formula formula) {
    this.variables = formula.variables();
    this.hidden = (BitSet) formula.hidden().clone();
    this.logWeights = formula.logWeights().clone();
    this.equivalents = IntStream.range(0, 2 * variables).toArray();
    this.clauses = formula.clauses();
    replaceClauses(clauses);
  }

  List<int[]> clauses() {
    return clauses;
  }

  boolean isContradictory() {
    return isContradictory;
  }

  void contradict() {
    isContradictory = true;
    clauses = List.of();
  }

  /** The work of all steps so far. */
  long steps() {
    return steps;
  }

  void spend(long more) {
    steps += more;
  }

  /** A measure that every successful step lowers. */
  long size() {
    return clauses.stream().mapToLong(clause -> clause.length).sum()
        + variables
        - isGone.cardinality();
  }

  boolean isGone(int variable) {
    return isGone.get(variable);
  }

  private int representative(int literal) {
    int found = literal;
    while (equivalents[found] != found) {
      equivalents[found] = equivalents[equivalents[found]];
      found = equivalents[found];
    }
    return found;
  }

  /** The variables that stand for some others, now that equal ones have been merged. */
  BitSet representatives(BitSet some) {
    BitSet standing = new BitSet();
    some.stream().forEach(variable -> standing.set(representative(2 * variable) >> 1));
    return standing;
  }

  /** Notes that the clauses make two literals equal. The clauses must then be replaced. */
  void equate(int one, int other) {
    int kept = representative(other);
    int literal = representative(one);
    if (literal == (kept ^ 1)) {
      contradict();
    } else if (literal != kept) {
      int variable = literal >> 1;
      for (int sign = 0; sign < 2; sign++) {
        equivalents[literal ^ sign] = kept ^ sign;
        logWeights[kept ^ sign] += logWeights[literal ^ sign];
        error += Rounding.UNIT * Math.abs(logWeights[kept ^ sign]);
      }
      hidden.set(kept >> 1, hidden.get(kept >> 1) && hidden.get(variable));
      int isOne = Formula.literal(variable, 1);
      remove(variable, List.of(new int[] {isOne, equivalents[isOne] ^ 1}));
    }
  }

  /** Notes that a variable leaves the formula, and which clauses then say that it is 1. */
  void remove(int variable, List<int[]> clausesThatNeedOne) {
    isGone.set(variable);
    history.add(new Gone(variable, clausesThatNeedOne));
  }

  void noteImplied(int[] clause) {
    implied.add(clause);
  }

  /** Takes equivalent clauses of any length, and applies the equalities and the units. */
  void replaceClauses(List<int[]> changed) {
    clauses = rewritten(changed);
    if (clauses.stream().anyMatch(clause -> clause.length < 2)) {
      Propagator state =
          Propagator.of(variables, clauses.stream().filter(clause -> clause.length > 1).toList());
      isContradictory |=
          !clauses.stream()
                  .allMatch(
                      clause -> clause.length > 1 || (clause.length == 1 && state.force(clause[0])))
              || state.propagate() != Propagator.NONE;
      for (int i = 0; i < state.assigned(); i++) {
        fix(state.onTrail(i));
      }
      steps += state.steps();
      clauses = rewritten(clauses);
    }
    clauses = isContradictory ? List.of() : clauses;
  }

  private void fix(int literal) {
    isTrue.set(literal);
    fixedWeight.add(logWeights[literal]);
    remove(literal >> 1, (literal & 1) == 1 ? List.of(new int[] {literal}) : List.of());
  }

  private List<int[]> rewritten(List<int[]> given) {
    Cancellation.check();
    List<int[]> result = new ArrayList<>(given.size());
    for (int[] clause : given) {
      int[] literals = new int[clause.length];
      for (int i = 0; i < literals.length; i++) {
        literals[i] = representative(clause[i]);
      }
      Arrays.sort(literals);
      int size = 0;
      boolean isSatisfied = false;
      for (int literal : literals) {
        int previous = size == 0 ? -2 : literals[size - 1];
        isSatisfied |= isTrue.get(literal) || previous == (literal ^ 1);
        if (literal != previous && !isTrue.get(literal ^ 1)) {
          literals[size++] = literal;
        }
      }
      if (!isSatisfied) {
        result.add(size == literals.length ? literals : Arrays.copyOf(literals, size));
      }
      steps += 8L + 2L * clause.length;
    }
    return result;
  }

  /** The variables that are left, in order. They are those of {@link #core}. */
  int[] remaining() {
    return IntStream.range(0, variables).filter(variable -> !isGone.get(variable)).toArray();
  }

  /** What is left of the formula. Its sum lacks {@link #logFixedWeight}. */
  Formula core() {
    if (isContradictory) {
      return NO_SOLUTION;
    }
    int[] remaining = remaining();
    double[] weights = new double[2 * remaining.length];
    Arrays.setAll(weights, literal -> logWeights[2 * remaining[literal >> 1] + (literal & 1)]);
    BitSet stillHidden = new BitSet();
    IntStream.range(0, remaining.length)
        .filter(v -> hidden.get(remaining[v]))
        .forEach(stillHidden::set);
    return new Formula(remaining.length, renumbered(clauses, remaining), weights, stillHidden);
  }

  /** Clauses of two literals or more that follow from {@link #core}. */
  List<int[]> impliedInCore() {
    if (isContradictory) {
      return List.of();
    }
    implied =
        rewritten(implied).stream()
            .filter(
                clause ->
                    clause.length > 1
                        && Arrays.stream(clause).noneMatch(literal -> isGone.get(literal >> 1)))
            .collect(Collectors.toCollection(ArrayList::new));
    return renumbered(implied, remaining());
  }

  private List<int[]> renumbered(List<int[]> given, int[] remaining) {
    int[] places = new int[2 * variables];
    for (int literal = 0; literal < 2 * remaining.length; literal++) {
      places[2 * remaining[literal >> 1] + (literal & 1)] = literal;
    }
    return given.stream().map(clause -> LogNetwork.renumbered(clause, places)).toList();
  }

  /** The most by which adding up weights has moved the log weight of a solution. */
  double error() {
    return error;
  }

  double logFixedWeight() {
    return fixedWeight.value();
  }

  /** Gives the variables that have gone the values that follow from those of the others. */
  void complete(boolean[] assignment) {
    for (int i = history.size() - 1; i >= 0; i--) {
      Gone gone = history.get(i);
      assignment[gone.variable] = false;
      for (int[] clause : gone.clauses) {
        boolean isSatisfied = false;
        for (int literal : clause) {
          isSatisfied |= assignment[literal >> 1] == ((literal & 1) == 1);
        }
        assignment[gone.variable] |= !isSatisfied;
      }
    }
  }

  /**
   * The probability of each literal, given those of the core's. It is 0 for both literals of a
   * variable that was eliminated.
   */
  double[] probabilities(double[] ofCore) {
    int[] remaining = remaining();
    double[] known = new double[2 * variables];
    for (int literal = 0; literal < ofCore.length; literal++) {
      known[2 * remaining[literal >> 1] + (literal & 1)] = ofCore[literal];
    }
    isTrue.stream().forEach(literal -> known[literal] = 1);
    return IntStream.range(0, known.length)
        .mapToDouble(literal -> known[representative(literal)])
        .toArray();
  }
}
