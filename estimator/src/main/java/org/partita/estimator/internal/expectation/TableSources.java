package org.partita.estimator.internal.expectation;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.WorkBudget;

/** The jobs that mini-bucket tables can do at one beta. The tables grow by stages, on request. */
final class TableSources {
  private static final long FIRST_ENTRIES = 1 << 10;
  private static final int MOST_DOUBLINGS = 3;
  private static final int MOST_ROUNDS = 10;

  /** Each stage tries this many orders side by side, and keeps the least bound. */
  private static final int VARIANTS = 2;

  /** In a large model nearly every bucket is full, and the first stage costs this for each. */
  private static final double FIRST_NANOS_PER_SITE = 2e5;

  /** No affordable number of draws closes a wider gap between ln U and ln Z. */
  private static final double HOPELESS_GAP = 25;

  /** Until the gap is known, a proof is taken to cost this many times the next stage. */
  private static final double UNKNOWN_FACTOR = 16;

  private static final double MOST_POPULATION_VALUES = 3e7;
  private static final int MOST_POPULATION = 1 << 16;

  private record Built(Elimination.Recipe recipe, TableStage stage) {}

  private final MeanSetup setup;
  private final Quantities quantities;
  private final ChainSources chains;
  private final double beta;
  private final double floor;
  private final boolean serves;
  private @Nullable Built latest;
  private @Nullable Built best;
  private double logZ = LogMath.ZERO;
  private double spent;

  /** {@code floor} is the least weight that a draw keeps. */
  TableSources(
      MeanSetup setup, Quantities quantities, ChainSources chains, double beta, double floor) {
    this.setup = setup;
    this.quantities = quantities;
    this.chains = chains;
    this.beta = beta;
    this.floor = floor;
    this.serves = setup.context().sums().serves(setup.problem(), beta);
  }

  boolean hasStage() {
    return latest != null;
  }

  double spent() {
    return spent;
  }

  /** The counted work of the next stage; infinite if there is none. */
  double nextNanos() {
    if (latest == null) {
      return serves
          ? VARIANTS
                  * (2 * setup.context().sums().preparationNanos()
                      + FIRST_NANOS_PER_SITE * setup.sites())
              + WorkBudget.QUICK_SEARCH_NANOS
          : Double.POSITIVE_INFINITY;
    }
    int doublings = doublings(latest);
    return doublings == 0
        ? Double.POSITIVE_INFINITY
        : VARIANTS * latest.stage.larger().get(doublings - 1).nanos();
  }

  /** Three doublings at a time, or fewer where that many would cost too much or not fit. */
  private int doublings(Built built) {
    double mostNanos = (setup.budget().proofNanos() / 2 - spent) / VARIANTS;
    return (int)
        built.stage.larger().stream()
            .limit(MOST_DOUBLINGS)
            .takeWhile(
                size ->
                    size.nanos() <= mostNanos
                        && WorkBudget.fitsHeap(TableStage.HEAP_FACTOR * size.bytes()))
            .count();
  }

  /** Whether the largest tables might prove anything. */
  boolean isPromising() {
    return latest == null
        || Double.isInfinite(gap())
        || gapAfter(latest, latest.stage.larger().size()) < HOPELESS_GAP;
  }

  /** The gap tends to fall as the square of the variables that a table holds. */
  private double gapAfter(Built built, int doublings) {
    double bits =
        Math.max(1, Long.numberOfTrailingZeros(Long.highestOneBit(built.recipe.maxEntries())));
    return gap() * Math.pow(bits / (bits + doublings), 2);
  }

  /**
   * The least work for larger tables and their draws, if the draws from today's would take so much.
   */
  double forecastWithLarger(double drawNanos) {
    Built built = latest;
    return built == null || Double.isInfinite(gap())
        ? UNKNOWN_FACTOR * nextNanos()
        : IntStream.rangeClosed(1, built.stage.larger().size())
            .mapToDouble(
                more ->
                    VARIANTS * built.stage.larger().get(more - 1).nanos()
                        + drawNanos * Math.exp(gapAfter(built, more) - gap()))
            .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  /** Builds the next stage. */
  void grow() {
    long most = setup.settings().tables().maxEntries();
    double nanos = nextNanos();
    Built last = latest;
    long entries =
        Math.min(most, last == null ? FIRST_ENTRIES : last.recipe.maxEntries() << doublings(last));
    double bytes =
        last == null
            ? Double.POSITIVE_INFINITY
            : last.stage.larger().get(doublings(last) - 1).bytes();
    double search =
        last == null
            ? WorkBudget.QUICK_SEARCH_NANOS
            : Math.min(
                WorkBudget.THOROUGH_SEARCH_NANOS,
                Math.max(WorkBudget.QUICK_SEARCH_NANOS, nanos / VARIANTS / 2));
    int rounds = last == null ? MOST_ROUNDS : Math.min(MOST_ROUNDS, last.stage.rounds() + 1);
    List<TableStage.Build> builds =
        IntStream.range(0, VARIANTS)
            .mapToObj(
                variant ->
                    new TableStage.Build(
                        beta,
                        new Elimination.Recipe(entries, bytes, search, variant, rounds),
                        floor,
                        most))
            .toList();
    List<TableStage> stages = setup.run().evaluate(setup.context(), TableStage.class, builds);
    spent += nanos;
    latest = null;
    for (int variant = 0; variant < VARIANTS; variant++) {
      learn(new Built(builds.get(variant).recipe(), stages.get(variant)));
    }
  }

  private void learn(Built built) {
    double logBound = built.stage.logBound();
    if (logBound == LogMath.ZERO) {
      throw setup.impossible();
    }
    latest = latest == null || logBound < latest.stage.logBound() ? built : latest;
    if (built.stage.fitsHeap() && (best == null || logBound < best.stage.logBound())) {
      best = built;
      // The pilot of the tightest tables is the one to believe, unless it died out.
      logZ = Double.isFinite(built.stage.gap()) ? logBound - built.stage.gap() : logZ;
    }
  }

  private double gap() {
    return best == null ? Double.POSITIVE_INFINITY : Math.max(0, best.stage.logBound() - logZ);
  }

  /** Bounded draws from the best tables, if any draw has survived. */
  Optional<MeanJob> draws(double gain) {
    if (best == null || Double.isInfinite(gap())) {
      return Optional.empty();
    }
    double survival = Math.min(1, Math.exp(-gap()) / floor);
    double drawNanos = 30 + Math.max(best.stage.drawNanos(), survival * best.stage.wholeNanos());
    // Small weights allow large stakes already, and a lower variance then gains nothing.
    Averaging averaging =
        chains.averaging(drawNanos / survival, gain * Math.max(floor, Math.exp(-gap())));
    boolean usesChains = !averaging.kernel().isEmpty();
    return Optional.of(
        new MeanJob(
            MeanJob.Source.DRAWS,
            beta,
            chains.sampledBeta(),
            usesChains && chains.standsIn(),
            List.of(),
            List.of(new MeanJob.Tables(best.recipe, floor, gap(), 0)),
            List.of(),
            averaging,
            usesChains ? chains.bias() : 0,
            drawNanos + survival * chains.nanos(averaging),
            basis(
                setup.trust().ofOwnDraws(),
                "Ville's inequality bounds each mean, from draws whose weights a weighted mini-bucket bound keeps below a known limit."
                    + setup.trust().caveatForOwnDraws())));
  }

  /** Populations of about some size from the best tables. They cannot be paired as replicas. */
  Optional<MeanJob> populations(double wanted) {
    if (best == null || Double.isInfinite(gap()) || quantities.replicas() > 1) {
      return Optional.empty();
    }
    int size =
        (int)
            Math.max(
                2,
                Math.min(
                    Math.min(wanted, MOST_POPULATION),
                    MOST_POPULATION_VALUES / Math.max(1, setup.sites())));
    return Optional.of(
        new MeanJob(
            MeanJob.Source.POPULATIONS,
            beta,
            0,
            false,
            List.of(),
            List.of(new MeanJob.Tables(best.recipe, 0, gap(), size)),
            List.of(),
            Averaging.NONE,
            0,
            size * (best.stage.wholeNanos() + 2 * quantities.nanos()),
            basis(
                Guarantee.UNPROVEN,
                "The estimates are weighted averages over resampled populations of "
                    + size
                    + " draws from mini-bucket tables. Nothing proves that they have met every state that matters.")));
  }

  private static MeanJob.Basis basis(Guarantee guarantee, String evidence) {
    return new MeanJob.Basis(guarantee, MethodName.MINI_BUCKET.label(), "none", evidence);
  }
}
