package org.partita.samplers.internal.lanes;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Draws exact samples by coupling from the past. It runs a {@link LaneChain} up to time 0 from ever
 * earlier times, until every lane has coalesced at time 0.
 *
 * <p>Each lane has its own independent coins for each past sweep, and every attempt reuses them. A
 * lane that has coalesced holds the state that a chain from the infinite past would have, which has
 * exactly the Gibbs distribution. That state is a function of the lane's own coins, and an earlier
 * start does not change it. So the samples are independent although the lanes restart together, and
 * the choice of the first start affects only the cost.
 *
 * <p>A draw costs little more than the coalescence time of its slowest lane. Source: Propp and
 * Wilson, Random Structures and Algorithms 9 (1996).
 *
 * @param firstStart how far back to start, or infinity, given the cap on sweeps
 */
record RestartingCoupling(Supplier<? extends LaneChain> newChain, IntToDoubleFunction firstStart)
    implements Coupling {
  @Override
  public double forecastSweeps(int cap) {
    return firstStart.applyAsDouble(cap);
  }

  /** Starts half as far back again after each failure. */
  @Override
  public Optional<Samples> draw(long lanes, int maxSweeps, UniformRandomProvider random) {
    long more = (long) forecastSweeps(maxSweeps);
    LaneChain chain = newChain.get();
    Deque<TimeSegment> past = new ArrayDeque<>();
    long spent = 0;
    for (long horizon = 0; horizon < maxSweeps; more = (horizon + 1) / 2) {
      past.addFirst(TimeSegment.of(Math.min(more, maxSweeps - horizon), random));
      horizon += past.getFirst().sweeps();
      spent += horizon;
      chain.reset(lanes);
      long undecided = 1;
      for (TimeSegment segment : past) {
        undecided = segment.run(chain);
      }
      if (undecided == 0) {
        return Optional.of(new Samples(chain.planes(), spent));
      }
    }
    return Optional.empty();
  }
}
