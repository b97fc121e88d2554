package org.partita.samplers.internal.lanes;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Draws exact samples of an ordered ferromagnet by coupling from the past over whole segments of
 * {@link OrderedPhaseLanes}. It goes back a segment at a time, until each lane has met a segment
 * that sends all states to one. It then carries that state through the lane's later segments.
 *
 * <p>Each segment, followed by a fair flip of all spins, leaves the Gibbs distribution invariant,
 * and the lengths of the segments are fixed before any coin is tossed. So a lane ends with the
 * state of a chain from the infinite past. That state is exact, and a function of the lane's own
 * coins, so the lanes are independent. The length of the first segment affects only the cost.
 *
 * <p>Nearly always the first segment serves every lane. Source: Propp and Wilson (1996), with
 * composite maps as in Wilson, Random Structures and Algorithms 16 (2000).
 *
 * @param firstLength the sweeps of the latest segment, or infinity, given the cap on sweeps
 * @param openingSweeps the work that opens a segment, in sweeps
 */
record OrderedPhaseCoupling(
    Supplier<OrderedPhaseLanes> newChain, IntToDoubleFunction firstLength, long openingSweeps)
    implements Coupling {
  /** A segment, the lanes in which it flips all spins, and the lanes whose samples start in it. */
  private record Step(TimeSegment segment, long flips, long settled, long[] spins) {}

  @Override
  public double forecastSweeps(int cap) {
    return openingSweeps + firstLength.applyAsDouble(cap);
  }

  @Override
  public Optional<Samples> draw(long lanes, int maxSweeps, UniformRandomProvider random) {
    long length = (long) firstLength.applyAsDouble(maxSweeps);
    OrderedPhaseLanes chain = newChain.get();
    Deque<Step> past = new ArrayDeque<>();
    long horizon = 0;
    for (long pending = lanes; pending != 0; length += (length + 1) / 2) {
      if (horizon >= maxSweeps) {
        return Optional.empty();
      }
      length = Math.min(length, maxSweeps - horizon);
      horizon += length;
      TimeSegment segment = TimeSegment.of(length, random);
      chain.reset(pending);
      segment.run(chain);
      long settled = pending & ~chain.undecidedLanes();
      past.addFirst(new Step(segment, random.nextLong(), settled, chain.planes()[0]));
      pending &= ~settled;
    }
    return Optional.of(carryForward(chain, past));
  }

  private Samples carryForward(OrderedPhaseLanes chain, Deque<Step> past) {
    long[] spins = new long[past.getFirst().spins.length];
    long known = 0;
    long spent = 0;
    for (Step step : past) {
      if (known != 0) {
        chain.resetTo(known, spins);
        step.segment.run(chain);
        spins = chain.planes()[0];
      }
      for (int site = 0; site < spins.length; site++) {
        spins[site] = ((spins[site] & known) | (step.spins[site] & step.settled)) ^ step.flips;
      }
      spent += (known == 0 ? 1 : 2) * (openingSweeps + step.segment.sweeps());
      known |= step.settled;
    }
    return new Samples(new long[][] {spins}, spent);
  }
}
