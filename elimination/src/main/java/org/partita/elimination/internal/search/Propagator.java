package org.partita.elimination.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A partial assignment that is kept closed under unit propagation, and the clauses that are learned
 * from its conflicts. Every learned clause follows from the given ones. Source: Moskewicz, Madigan,
 * Zhao, Zhang and Malik, "Chaff: engineering an efficient SAT solver" (2001).
 */
final class Propagator {
  /** No clause: the reason of a decision, and the result of a propagation with no conflict. */
  static final int NONE = -1;

  /** The glue of a clause that is never forgotten. Otherwise it is the levels that it spanned. */
  static final int PERMANENT = 0;

  private static final int USEFUL_GLUE = 2;

  /** Counting visits each learned clause far more often than it gains from it, so few are kept. */
  private static final int FIRST_LEARNED_LIMIT = 1000;

  private static final int LEARNED_LIMIT_STEP = 25;

  /** For each literal 1 if it is true, -1 if it is false, and 0 if it is open. */
  final byte[] values;

  private final int[] levels;
  private final int[] reasons;
  private final int[] trail;
  private final int[] levelStarts;
  private int assigned;
  private int propagated;
  private int level;

  private int[][] clauses = new int[16][];
  private int[] glues = new int[16];
  private int slots;
  private final Ints freeSlots = new Ints();
  private final BitSet recentlyUsed = new BitSet();
  private int learned;
  private int learnedLimit = FIRST_LEARNED_LIMIT;

  /**
   * For each literal, the clauses to visit when it becomes false, each followed by another of its
   * literals. The index of a clause of two is stored as its complement, and the clause is never
   * read.
   */
  private final int[][] watches;

  private final int[] watchSizes;
  private int ignored = NONE;

  /** The variables whose value follows from the clauses alone, whatever level it was set at. */
  private final boolean[] isForced;

  private final boolean[] seen;
  private final Ints involved = new Ints();
  private final Ints lemma = new Ints();
  private long steps;

  Propagator(int variables) {
    this.values = new byte[2 * variables];
    this.levels = new int[variables];
    this.reasons = new int[variables];
    this.trail = new int[variables];
    this.levelStarts = new int[variables + 2];
    this.watches = new int[2 * variables][];
    this.watchSizes = new int[2 * variables];
    this.isForced = new boolean[variables];
    this.seen = new boolean[variables];
    Arrays.fill(watches, new int[0]);
  }

  /** A propagator for clauses of two literals or more. They get the indices of their list. */
  static Propagator of(int variables, List<int[]> clauses) {
    Propagator propagator = new Propagator(variables);
    clauses.forEach(clause -> propagator.add(clause.clone(), PERMANENT));
    return propagator;
  }

  /** Takes over a clause, and watches its first two literals. Returns its index. */
  int add(int[] clause, int glue) {
    int index = freeSlots.size() > 0 ? freeSlots.removeLast() : slots++;
    if (index == clauses.length) {
      clauses = Arrays.copyOf(clauses, 2 * index);
      glues = Arrays.copyOf(glues, 2 * index);
    }
    clauses[index] = clause;
    glues[index] = glue;
    watch(clause[0], clause.length == 2 ? ~index : index, clause[1]);
    watch(clause[1], clause.length == 2 ? ~index : index, clause[0]);
    steps += 10L + clause.length;
    return index;
  }

  private void watch(int literal, int reference, int other) {
    int size = watchSizes[literal];
    if (size == watches[literal].length) {
      watches[literal] = Arrays.copyOf(watches[literal], Math.max(8, 2 * size));
    }
    watches[literal][size] = reference;
    watches[literal][size + 1] = other;
    watchSizes[literal] = size + 2;
  }

  /**
   * Removes a clause that is the reason of no literal above level 0. Its index is not used again.
   */
  void remove(int index) {
    unwatch(clauses[index][0], other -> other == index);
    unwatch(clauses[index][1], other -> other == index);
  }

  private void unwatch(int literal, IntPredicate isGone) {
    int[] list = watches[literal];
    int kept = 0;
    for (int i = 0; i < watchSizes[literal]; i += 2) {
      if (!isGone.test(list[i] < 0 ? ~list[i] : list[i])) {
        list[kept++] = list[i];
        list[kept++] = list[i + 1];
      }
    }
    steps += watchSizes[literal] / 2;
    watchSizes[literal] = kept;
  }

  /** Propagates as if one clause were absent, or none. Change it only at level 0. */
  void ignore(int index) {
    ignored = index;
  }

  int level() {
    return level;
  }

  /** How many literals are true. */
  int assigned() {
    return assigned;
  }

  /** The true literals in the order in which they were set. */
  int onTrail(int position) {
    return trail[position];
  }

  /** The work so far, in visits to clauses and literals. */
  long steps() {
    return steps;
  }

  /** Starts a level with an open literal. */
  void decide(int literal) {
    levelStarts[++level] = assigned;
    set(literal, NONE);
  }

  /** Sets a literal that follows from the clauses alone. Returns false if it is false. */
  boolean force(int literal) {
    if (values[literal] == 0) {
      set(literal, NONE);
      isForced[literal >> 1] = true;
    }
    return values[literal] > 0;
  }

  /** Sets the first literal of a clause, if it is open and all the others are false. */
  void imply(int index) {
    int[] clause = clauses[index];
    boolean isUnit = values[clause[0]] == 0;
    for (int i = 1; isUnit && i < clause.length; i++) {
      isUnit = values[clause[i]] < 0;
    }
    if (isUnit) {
      set(clause[0], index);
    }
  }

  private void set(int literal, int reason) {
    values[literal] = 1;
    values[literal ^ 1] = -1;
    levels[literal >> 1] = level;
    reasons[literal >> 1] = reason;
    trail[assigned++] = literal;
  }

  /** Undoes every level above one. */
  void backtrack(int target) {
    if (target < level) {
      for (int start = levelStarts[target + 1]; assigned > start; ) {
        int literal = trail[--assigned];
        values[literal] = 0;
        values[literal ^ 1] = 0;
        isForced[literal >> 1] = false;
      }
      propagated = Math.min(propagated, assigned);
      level = target;
    }
  }

  /** Sets every literal that a clause implies. Returns a clause that is false, or {@link #NONE}. */
  int propagate() {
    int conflict = NONE;
    while (conflict == NONE && propagated < assigned) {
      conflict = visitWatchers(trail[propagated++] ^ 1);
    }
    return conflict;
  }

  private int visitWatchers(int falsified) {
    byte[] values = this.values;
    int[] list = watches[falsified];
    int size = watchSizes[falsified];
    int kept = 0;
    int conflict = NONE;
    steps += 4 + size / 2;
    for (int i = 0; i < size; i += 2) {
      int reference = list[i];
      int other = list[i + 1];
      if (values[other] <= 0 && conflict == NONE) {
        int index = reference < 0 ? ~reference : reference;
        if (index != ignored) {
          if (reference >= 0) {
            other = rewatch(index, falsified);
            if (other == NONE) {
              continue;
            }
          }
          if (values[other] == 0) {
            set(other, index);
          } else if (values[other] < 0) {
            conflict = index;
          }
        }
      }
      list[kept++] = reference;
      list[kept++] = other;
    }
    watchSizes[falsified] = kept;
    return conflict;
  }

  /**
   * Moves a watch to a literal that is not false. If there is none, returns the other watched
   * literal.
   */
  private int rewatch(int index, int falsified) {
    int[] clause = clauses[index];
    int other = clause[0] ^ clause[1] ^ falsified;
    steps += 4;
    if (values[other] > 0) {
      return other;
    }
    clause[0] = other;
    clause[1] = falsified;
    for (int k = 2; k < clause.length; k++) {
      if (values[clause[k]] >= 0) {
        clause[1] = clause[k];
        clause[k] = falsified;
        watch(clause[1], index, other);
        steps += k / 2;
        return NONE;
      }
    }
    steps += clause.length / 2;
    return other;
  }

  /**
   * A clause that a conflict has shown to hold.
   *
   * @param literal the only one of its literals from the conflict's level
   * @param index {@link #NONE} if it has no other literal
   * @param level the highest level of the others
   */
  record Lemma(int literal, int index, int level) {}

  /**
   * Resolves a false clause back to the first literal through which all paths from the latest
   * decision pass, and keeps the result. It is empty if the conflict does not depend on the latest
   * level.
   */
  Optional<Lemma> learn(int conflict) {
    involved.clear();
    lemma.clear();
    int open = resolve(conflict);
    int position = assigned;
    while (open > 0) {
      do {
        position--;
      } while (!seen[trail[position] >> 1]);
      if (--open > 0) {
        open += resolve(reasons[trail[position] >> 1]);
      }
    }
    Optional<Lemma> found =
        position == assigned ? Optional.empty() : Optional.of(keep(trail[position] ^ 1));
    for (int i = 0; i < involved.size(); i++) {
      seen[involved.get(i) >> 1] = false;
    }
    return found;
  }

  /** Marks a clause's new literals, and returns how many are of the latest level. */
  private int resolve(int index) {
    int latest = 0;
    recentlyUsed.set(index);
    steps += 2L * clauses[index].length;
    for (int literal : clauses[index]) {
      int variable = literal >> 1;
      if (!seen[variable] && !isGiven(variable)) {
        seen[variable] = true;
        involved.add(literal);
        if (levels[variable] == level) {
          latest++;
        } else {
          lemma.add(literal);
        }
      }
    }
    return latest;
  }

  private boolean isGiven(int variable) {
    return levels[variable] == 0 || isForced[variable];
  }

  private Lemma keep(int asserted) {
    int[] clause = new int[1 + lemma.size()];
    clause[0] = asserted;
    int size = 1;
    long spanned = 0;
    for (int i = 0; i < lemma.size(); i++) {
      int literal = lemma.get(i);
      if (!followsFromOthers(literal >> 1)) {
        spanned |= 1L << levels[literal >> 1];
        clause[size++] = literal;
        if (levels[literal >> 1] > levels[clause[1] >> 1]) {
          clause[size - 1] = clause[1];
          clause[1] = literal;
        }
      }
    }
    if (size == 1) {
      return new Lemma(asserted, NONE, 0);
    }
    if (++learned > learnedLimit) {
      forgetHalf();
    }
    int index = add(Arrays.copyOf(clause, size), 1 + Long.bitCount(spanned));
    recentlyUsed.set(index);
    return new Lemma(asserted, index, levels[clause[1] >> 1]);
  }

  private boolean followsFromOthers(int variable) {
    if (reasons[variable] == NONE) {
      return false;
    }
    for (int literal : clauses[reasons[variable]]) {
      steps++;
      if (!seen[literal >> 1] && !isGiven(literal >> 1)) {
        return false;
      }
    }
    return true;
  }

  /** The literals that took part in the latest conflict. */
  Ints involved() {
    return involved;
  }

  /**
   * Forgets the learned clauses that have not been used lately, and then those that span most
   * levels.
   */
  private void forgetHalf() {
    BitSet isReason = new BitSet();
    for (int i = 0; i < assigned; i++) {
      if (reasons[trail[i] >> 1] != NONE) {
        isReason.set(reasons[trail[i] >> 1]);
      }
    }
    long[] ranked =
        IntStream.range(0, slots)
            .filter(index -> glues[index] > USEFUL_GLUE && !isReason.get(index))
            .mapToLong(
                index ->
                    (recentlyUsed.get(index) ? 0 : 1L << 50) | (long) glues[index] << 32 | index)
            .sorted()
            .toArray();
    BitSet gone = new BitSet();
    for (int i = ranked.length / 2; i < ranked.length; i++) {
      int index = (int) ranked[i];
      gone.set(index);
      glues[index] = PERMANENT;
      freeSlots.add(index);
    }
    for (int literal = 0; literal < watches.length; literal++) {
      unwatch(literal, gone::get);
    }
    recentlyUsed.clear();
    learned = ranked.length / 2;
    learnedLimit += LEARNED_LIMIT_STEP;
  }
}
