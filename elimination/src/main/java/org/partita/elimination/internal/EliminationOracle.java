package org.partita.elimination.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.KeepsConstraints;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.api.internal.text.Numbers;
import org.partita.elimination.internal.minibucket.StateCompletion;
import org.partita.elimination.internal.order.OrderSearch;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.ModelTables;
import org.partita.elimination.internal.tables.SupportPruning;

/**
 * Exact samples from the tables of variable elimination.
 *
 * <p>If no bucket is split, every draw is a sample. Otherwise a draw is accepted with chance {@code
 * W / U}, which takes {@code U / Z} attempts on average; an attempt counts as a sweep. Each new
 * beta rebuilds the tables, in the same order.
 */
final class EliminationOracle implements Oracle {
  private static final double SEARCH_NANOS = 3e8;
  private static final int ROUNDS = 6;
  private static final double NANOS_PER_SITE = 80;

  /** Tables shrink until they take no more counted work than this. */
  private static final double MOST_BUILD_NANOS = 1e10;

  private record Layout(int[] order, long maxEntries, Elimination.Size size) {}

  private final Model model;
  private final Interval betas;
  private final int maxEntries;
  private @Nullable Layout layout;
  private @Nullable MiniBucketBound atOnlyBeta;

  EliminationOracle(Model model, Interval betas, int maxEntries) {
    this.model = model;
    this.betas = betas;
    this.maxEntries = maxEntries;
  }

  /** Which values are allowed does not depend on a finite beta, so one order serves them all. */
  private synchronized Layout layout() {
    if (layout == null) {
      LogNetwork network = SupportPruning.of(ModelTables.of(model, betas.low())).network();
      OrderSearch orders = new OrderSearch(network);
      long entries = maxEntries;
      do {
        OrderedNetwork ordered =
            OrderedNetwork.of(
                network,
                orders,
                new Elimination.Recipe(entries, Double.POSITIVE_INFINITY, SEARCH_NANOS, 0, ROUNDS));
        layout = new Layout(ordered.order(), entries, ordered.miniBucketSize(ROUNDS));
        entries /= 4;
      } while (layout.size.nanos() > MOST_BUILD_NANOS && entries > 0);
    }
    return layout;
  }

  /** On a range of beta, any sample may need tables of its own. */
  @Override
  public Quote quote(Interval range, double distance) {
    double rebuilding =
        betas.width() == 0
            ? 0
            : new TableEliminator().preparationNanos(model) / 2 + layout().size.nanos();
    return new Quote(
        0, 0, NANOS_PER_SITE * model.sites() + rebuilding, true, "variable elimination");
  }

  @Override
  public Batch draw(Request request, UniformRandomProvider random) {
    double[] wanted = request.betas();
    double[] energies = new double[wanted.length];
    List<int[]> states = new ArrayList<>();
    long attempts = 0;
    for (int i = 0; i < wanted.length; ) {
      double beta = wanted[i];
      MiniBucketBound tables =
          betas.width() == 0 && beta == betas.low() ? sharedTables() : build(beta);
      MiniBucketBound.StateDrawer draws = tables.stateDrawer(random);
      for (; i < wanted.length && wanted[i] == beta; i++) {
        int[] state = new int[model.sites()];
        attempts += accept(draws, state, request.maxSweeps(), beta);
        energies[i] = model.energy(state);
        if (request.wantsStates()) {
          states.add(state);
        }
      }
    }
    return new Batch(energies, states, 0, attempts);
  }

  private static long accept(
      MiniBucketBound.StateDrawer draws, int[] state, int mostAttempts, double beta) {
    for (long attempt = 1; attempt <= mostAttempts; attempt++) {
      Cancellation.check();
      // With the floor at U, surviving every step is the same as being accepted.
      if (draws.draw(1, state) != LogMath.ZERO) {
        return attempt;
      }
    }
    throw new RefusalException(
        "it accepted no draw in " + mostAttempts + " attempts at beta = " + Numbers.brief(beta));
  }

  private synchronized MiniBucketBound sharedTables() {
    atOnlyBeta = atOnlyBeta == null ? build(betas.low()) : atOnlyBeta;
    return atOnlyBeta;
  }

  private MiniBucketBound build(double beta) {
    Layout plan = layout();
    if (plan.size.bytes() > Runtime.getRuntime().maxMemory() / 3.0) {
      throw new RefusalException(
          "its tables do not fit the Java heap; lower samplers.elimination.max-entries");
    }
    SupportPruning pruned = SupportPruning.of(ModelTables.of(model, beta));
    MiniBucketBound buckets =
        OrderedNetwork.of(pruned.network(), plan.order, (double) plan.maxEntries)
            .miniBuckets(ROUNDS, () -> StateCompletion.of(model.sites(), plan.order, pruned));
    if (buckets.logBound() == LogMath.ZERO) {
      throw new RefusalException("no state meets the constraints");
    } else if (buckets.allowance() > KeepsConstraints.MOST_ALLOWANCE) {
      throw new RefusalException("its tables are so extreme that rounding could spoil the samples");
    }
    return buckets;
  }
}
