package org.partita.samplers.internal.lanes;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;
import org.partita.api.Chains;
import org.partita.api.internal.Cancellation;

/**
 * Forecasts how far back coupling from the past must start for all 64 lanes to coalesce. It runs
 * the chains forwards once, until the decay of the undecided variables can be extrapolated.
 *
 * <p>Its seed is fixed, so its answers depend on the model, beta and the cap alone, and not on what
 * was asked before. It shares no random numbers with any sample.
 */
final class Pilot {
  private static final long SEED = 0x5EED;

  /** With fewer variables undecided, the rest of the decay is mostly noise. */
  private static final long FEW = 16;

  /** Past this much counted work, a pilot stops once it is halfway on a logarithmic scale. */
  private static final double PATIENT_NANOS = 5e7;

  /** The start leaves {@code exp(-MARGIN)} variables undecided, so few batches restart. */
  private static final double MARGIN = 4;

  /**
   * The decay slows down as it goes, so a pilot gives up when even its present rate would miss the
   * cap. It first runs for this share of the cap.
   */
  private static final double LEAST_SHARE = 1.0 / 128;

  /** Some chains decide almost nothing in their first sweeps. */
  private static final int LEAST_SWEEPS = 8;

  private record Running(LaneChain chain, NestedCoins coins) {}

  private final Recipe<?> recipe;
  private final List<Long> history = new ArrayList<>();
  private @Nullable Running running;

  Pilot(Recipe<?> recipe) {
    this.recipe = recipe;
  }

  /** The sweeps that a batch should take, or infinity if they are more than {@code cap}. */
  synchronized double sweepsWithin(int cap) {
    for (int sweeps = 1; sweeps <= cap; sweeps++) {
      long left = undecidedAfter(sweeps);
      double forecast = sweeps == 1 ? 2 : sweeps + remaining(sweeps);
      if (left == 0 || (sweeps > 1 && Double.isFinite(forecast) && hasSeenEnough(sweeps))) {
        running = null;
        double bounded = Math.min(forecast, 3.0 * sweeps);
        return left == 0 || bounded <= cap ? Math.min(bounded, cap) : Double.POSITIVE_INFINITY;
      } else if (forecast > cap
          && left > FEW * FEW
          && sweeps >= Math.max(LEAST_SWEEPS, LEAST_SHARE * cap)) {
        break;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private boolean hasSeenEnough(int sweeps) {
    long left = undecidedAfter(sweeps);
    return left <= FEW
        || (sweeps * recipe.sweepNanos() > PATIENT_NANOS
            && left <= Math.sqrt((double) FEW * undecidedAfter(1)));
  }

  /** Extrapolates at the rate of the last third of the sweeps. Infinite if they gained nothing. */
  private double remaining(int sweeps) {
    int span = Math.max(1, sweeps / 3);
    double left = Math.max(0.5, (double) undecidedAfter(sweeps));
    double rate = StrictMath.log((double) undecidedAfter(sweeps - span) / left) / span;
    return rate > 0 ? Math.ceil((StrictMath.log(left) + MARGIN) / rate) : Double.POSITIVE_INFINITY;
  }

  synchronized long undecidedAfter(int sweeps) {
    while (history.size() < sweeps) {
      Running now = running == null ? start() : running;
      // A sweep that is cancelled halfway must not be continued.
      running = null;
      Cancellation.check();
      history.add(now.chain.sweep(now.coins));
      running = now;
    }
    return history.get(sweeps - 1);
  }

  private Running start() {
    history.clear();
    LaneChain chain = recipe.newChain().get();
    chain.reset(Chains.ALL);
    return new Running(chain, new NestedCoins(RandomSource.XO_RO_SHI_RO_128_PP.create(SEED)));
  }
}
