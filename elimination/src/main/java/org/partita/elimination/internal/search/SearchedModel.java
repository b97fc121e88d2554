package org.partita.elimination.internal.search;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.ExactMarginals;

/**
 * The searches for one model at one beta: for its sum, and with a record for its marginals and
 * samples.
 */
final class SearchedModel {
  /** Beyond this depth, the exponent of a weight could overflow. */
  private static final double MOST_DEPTH = 1e15;

  /** The share of a cap that may go to finding a solution for the lower bound. */
  private static final double SOLUTION_SHARE = 0.125;

  private final TableEncoding encoding;
  private final Formula formula;
  private final PausedSearch.Options options;
  private final PausedSearch<BigInteger> counting;
  private final PausedSearch<Weight> weighing;
  private final boolean isWeighted;
  private @Nullable PausedSearch<Circuit.Node> recordingAll;
  private @Nullable PausedSearch<Circuit.Node> recording;

  SearchedModel(Model model, double beta, PausedSearch.Options options) {
    this.encoding = new TableEncoding(model, beta);
    this.formula = encoding.formula();
    this.options = options;
    this.isWeighted = formula.isWeighted();
    this.counting =
        new PausedSearch<>(formula, new BitSet(), core -> new Sums.Whole(core.hidden()), options);
    this.weighing = new PausedSearch<>(formula, new BitSet(), Sums.Weighted::new, options);
  }

  private <T> Optional<PausedSearch.Attempt<T>> advance(PausedSearch<T> search, double capNanos) {
    return encoding.depth() > MOST_DEPTH ? Optional.empty() : search.advance(capNanos);
  }

  private <T> Optional<PausedSearch.Attempt<T>> finished(PausedSearch<T> search, double capNanos) {
    return advance(search, capNanos).filter(attempt -> attempt.search().isFinished());
  }

  private PausedSearch<?> summing() {
    return isWeighted ? weighing : counting;
  }

  synchronized Optional<Elimination.Value> sumWithin(double capNanos) {
    return finished(summing(), capNanos).map(this::sumOf);
  }

  synchronized Optional<Interval> boundsWithin(double capNanos) {
    return advance(summing(), capNanos)
        .filter(attempt -> !attempt.search().isFinished())
        .map(attempt -> boundsOf(attempt, capNanos));
  }

  /** The number of states that have weight, if they all have the same. */
  synchronized Optional<BigInteger> countWithin(double capNanos) {
    return isWeighted
        ? Optional.empty()
        : finished(counting, capNanos).flatMap(attempt -> attempt.search().result());
  }

  private <T> Elimination.Value sumOf(PausedSearch.Attempt<T> attempt) {
    return lnZ(attempt, attempt.sums().log(attempt.search().result().orElseThrow()));
  }

  /**
   * No term of the sum has more than a few products and sums for each variable, and none is
   * negative. So their relative errors add up to a bound on the sum's.
   */
  private Elimination.Value lnZ(PausedSearch.Attempt<?> attempt, double logOfCore) {
    if (logOfCore == LogMath.ZERO) {
      return new Elimination.Value(LogMath.ZERO, 0);
    }
    double[] terms = {encoding.logConstant(), attempt.reduction().logFixedWeight(), logOfCore};
    double inWeights = 16 * Rounding.UNIT * (formula.variables() + encoding.depth() + 1);
    return new Elimination.Value(
        ExactSum.of(terms).value(),
        encoding.error() + attempt.reduction().error() + inWeights + 2 * Rounding.inSum(terms));
  }

  private <T> Interval boundsOf(PausedSearch.Attempt<T> attempt, double capNanos) {
    long steps =
        (long) (SOLUTION_SHARE * capNanos / PausedSearch.NANOS_PER_STEP)
            + 100 * attempt.core().literals();
    Interval ofCore = PartialSums.of(attempt.core(), attempt.sums(), attempt.search(), steps);
    // These bounds are added up as logs, a few times for each variable.
    double inLogs =
        16 * Rounding.UNIT * formula.variables() * (formula.variables() + encoding.depth());
    Elimination.Value low = lnZ(attempt, ofCore.low());
    Elimination.Value high = lnZ(attempt, ofCore.high());
    return new Interval(low.lnZ() - low.error() - inLogs, high.lnZ() + high.error() + inLogs);
  }

  /** Those of helper sites, which no user sees, are left at 0. */
  synchronized Optional<ExactMarginals> marginalsWithin(double capNanos) {
    recordingAll =
        recordingAll == null
            ? new PausedSearch<>(formula, encoding.usersVariables(), Circuit::new, options)
            : recordingAll;
    return finished(recordingAll, capNanos).map(this::marginalsOf);
  }

  private ExactMarginals marginalsOf(PausedSearch.Attempt<Circuit.Node> attempt) {
    Circuit circuit = (Circuit) attempt.sums();
    Circuit.Node root = attempt.search().result().orElseThrow();
    if (circuit.isZero(root)) {
      return ExactMarginals.IMPOSSIBLE;
    }
    return new ExactMarginals(
        false,
        encoding.probabilities(attempt.reduction().probabilities(circuit.probabilities(root))),
        Math.expm1(4 * sumOf(attempt).error() + Rounding.UNIT * circuit.roundings()));
  }

  /** Draws exact samples, if their sum is not 0. Threads may share it. */
  record Sampler(Elimination.Value sum, Function<UniformRandomProvider, int[]> draw) {}

  synchronized Optional<Sampler> samplerWithin(double capNanos) {
    recording =
        recording == null
            ? new PausedSearch<>(formula, new BitSet(), Circuit::new, options)
            : recording;
    return finished(recording, capNanos).map(this::samplerOf);
  }

  private Sampler samplerOf(PausedSearch.Attempt<Circuit.Node> attempt) {
    Circuit circuit = (Circuit) attempt.sums();
    Circuit.Node root = attempt.search().result().orElseThrow();
    int[] remaining = attempt.reduction().remaining();
    return new Sampler(
        sumOf(attempt),
        random -> {
          boolean[] ofCore = circuit.sample(root, random);
          boolean[] solution = new boolean[formula.variables()];
          for (int place = 0; place < remaining.length; place++) {
            solution[remaining[place]] = ofCore[place];
          }
          attempt.reduction().complete(solution);
          return encoding.state(solution);
        });
  }
}
