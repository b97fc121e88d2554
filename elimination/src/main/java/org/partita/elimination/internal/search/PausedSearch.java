package org.partita.elimination.internal.search;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.Cancellation;
import org.partita.elimination.internal.order.TreeDecomposition;

/**
 * The search for one formula's sum, which goes on from where it was each time that its cap is
 * raised. One thread uses it at a time.
 *
 * <p>Most formulas are easy, so it first spends little on simplifying and on a tree decomposition.
 * If the search then takes long, it prepares thoroughly, and starts again if that has gained
 * enough.
 */
final class PausedSearch<T> {
  /** The counted nanoseconds of a step, which is about one visit to a literal. */
  static final double NANOS_PER_STEP = 6;

  /**
   * How a search is made.
   *
   * @param cacheBytes the most for the cache, and again for the rest of the search
   * @param quickSteps the work for the first tree decomposition
   */
  record Options(long cacheBytes, long quickSteps) {
    private static final long MOST_CACHE_BYTES = 1L << 31;

    static Options usual() {
      // A ratio has two searches, beside any tables.
      return new Options(
          Math.min(MOST_CACHE_BYTES, Runtime.getRuntime().maxMemory() / 8), 5_000_000);
    }
  }

  /** The first search gets this many times the work of its decomposition. */
  private static final int PATIENCE = 110;

  /** The second preparation gets this many times the work of the first. */
  private static final int THOROUGHNESS = 8;

  /** Simplifying gains more than another decomposition does, and mostly ends early. */
  private static final int SIMPLIFYING = 14;

  /**
   * The search starts again if that preparation leaves less than this share of the width or the
   * size.
   */
  private static final double WORTH_RESTART = 0.9;

  /** A simplified formula and its search. */
  record Attempt<T>(
      Reduction reduction, Formula core, int width, Sums<T> sums, ComponentSearch<T> search) {}

  private final Formula formula;
  private final BitSet kept;
  private final Function<Formula, Sums<T>> kind;
  private final Options options;
  private @Nullable Attempt<T> attempt;
  private boolean isThorough;
  private boolean isOutOfMemory;
  private long earlierSteps;

  /** The probabilities of the variables that are {@code kept} can be told afterwards. */
  PausedSearch(Formula formula, BitSet kept, Function<Formula, Sums<T>> kind, Options options) {
    this.formula = formula;
    this.kept = kept;
    this.kind = kind;
    this.options = options;
  }

  /**
   * Searches until the work so far reaches a cap. Returns the attempt, unless it did not fit in
   * memory.
   */
  Optional<Attempt<T>> advance(double capNanos) {
    if (isOutOfMemory) {
      return Optional.empty();
    }
    Attempt<T> now = attempt == null ? prepare(options.quickSteps) : attempt;
    attempt = now;
    for (long count = 0;
        !now.search.isFinished()
            && (double) (earlierSteps + now.search.steps()) * NANOS_PER_STEP < capNanos;
        count++) {
      if (count % 64 == 0) {
        Cancellation.check();
      }
      if (now.search.stackBytes() + now.sums.retainedBytes()
          > Math.max(options.cacheBytes, 1 << 20) * 2) {
        isOutOfMemory = true;
        attempt = null;
        return Optional.empty();
      } else if (!isThorough && now.search.steps() > PATIENCE * options.quickSteps) {
        now = thorough(now);
      }
      now.search.step();
    }
    return Optional.of(now);
  }

  /** The attempt to go on with. A new one must make up for the work that is lost. */
  private Attempt<T> thorough(Attempt<T> first) {
    Attempt<T> second = prepare(THOROUGHNESS * options.quickSteps);
    boolean isBetter =
        second.width < WORTH_RESTART * first.width
            || (double) second.core.literals() < WORTH_RESTART * (double) first.core.literals();
    earlierSteps += isBetter ? first.search.steps() : 0;
    isThorough = true;
    attempt = isBetter ? second : first;
    return attempt;
  }

  /** It changes nothing until its end, so it may be cancelled. */
  private Attempt<T> prepare(long steps) {
    Reduction reduction = Simplifier.simplify(formula, kept, SIMPLIFYING * steps);
    Formula core = reduction.core();
    TreeDecomposition tree =
        TreeDecomposition.of(
            core.variables(),
            core.clauses().stream()
                .map(clause -> Arrays.stream(clause).map(literal -> literal >> 1).toArray())
                .toList(),
            steps);
    Sums<T> sums = kind.apply(core);
    ComponentSearch<T> search =
        new ComponentSearch<>(
            core, reduction.impliedInCore(), tree, sums, new ComponentCache<>(options.cacheBytes));
    earlierSteps += reduction.steps() + tree.steps();
    return new Attempt<>(reduction, core, tree.width(), sums, search);
  }
}
