package org.partita.samplers.internal.lanes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LaneOracle;
import org.partita.api.internal.text.Numbers;

/**
 * Draws exact samples at one beta by coupling from the past, 64 at a time. It runs a {@link
 * LaneChain} up to time 0 from ever earlier times, until every lane has coalesced at time 0.
 *
 * <p>Each lane has its own independent coins for each past sweep, and every attempt reuses them. A
 * lane that has coalesced holds the state that a chain from the infinite past would have, which has
 * exactly the Gibbs distribution. That state is a function of the lane's own coins, and an earlier
 * start does not change it. So the samples are independent although the lanes restart together, and
 * the {@link Pilot}'s choice of the first start affects only the cost.
 *
 * <p>If a lane needs more sweeps than the cap allows, the request is refused. Drawing it again
 * would bias the result, because the running time and the outcome are dependent. A batch costs
 * little more than the coalescence time of its slowest lane. Source: Propp and Wilson, Random
 * Structures and Algorithms 9 (1996).
 */
final class LaneCoupling implements LaneOracle {
  /** The counted nanoseconds of a sweep of even the smallest model. */
  private static final double LEAST_SWEEP_NANOS = 200;

  /** How to make the chains, and the counted nanoseconds of one sweep of all their lanes. */
  record Recipe(Supplier<LaneChain> newChain, double sweepNanos) {}

  /** A run of past sweeps. Every attempt must reuse its coins, so it keeps their seed. */
  private record TimeSegment(long sweeps, long[] seed) {}

  private final Model model;
  private final double beta;
  private final Recipe recipe;
  private final Oracle singly;
  private final Pilot pilot;

  /** {@code singly} is the same sampler on one lane, which serves any other beta. */
  LaneCoupling(Model model, double beta, Recipe recipe, Oracle singly) {
    this.model = model;
    this.beta = beta;
    this.recipe = recipe;
    this.singly = singly;
    this.pilot = new Pilot(recipe);
  }

  @Override
  public Quote quote(Interval betas, double distance) {
    return new Quote(
        0,
        0,
        (LEAST_SWEEP_NANOS + recipe.sweepNanos) / Chains.LANES,
        true,
        singly.quote(betas, distance).evidence());
  }

  @Override
  public double forecastSweeps(int cap) {
    return pilot.sweepsWithin(cap);
  }

  @Override
  public Batch draw(Request request, UniformRandomProvider random) {
    if (Arrays.stream(request.betas()).anyMatch(asked -> asked != beta)) {
      return singly.draw(request, random);
    }
    long firstHorizon = (long) pilot.sweepsWithin(request.maxSweeps());
    LaneChain chain = recipe.newChain.get();
    double[] energies = new double[request.betas().length];
    List<long[][]> groups = new ArrayList<>();
    long sweeps = 0;
    for (int start = 0; start < energies.length; start += Chains.LANES) {
      int count = Math.min(Chains.LANES, energies.length - start);
      long lanes = Chains.ALL >>> (Chains.LANES - count);
      sweeps += count * coalesce(chain, lanes, firstHorizon, request.maxSweeps(), random);
      long[][] planes = chain.planes();
      System.arraycopy(LaneStates.energies(model, planes), 0, energies, start, count);
      if (request.wantsStates()) {
        groups.add(planes);
      }
    }
    return new Batch(
        energies, new LaneStates(groups, request.wantsStates() ? energies.length : 0), 0, sweeps);
  }

  /** Starts half as far back again after each failure. Returns the sweeps of all attempts. */
  long coalesce(
      LaneChain chain, long lanes, long firstHorizon, int maxSweeps, UniformRandomProvider random) {
    Deque<TimeSegment> past = new ArrayDeque<>();
    long horizon = 0;
    long spent = 0;
    long undecided = 1;
    while (undecided != 0) {
      if (horizon >= maxSweeps) {
        throw new RefusalException(
            "it did not coalesce within " + maxSweeps + " sweeps at beta = " + Numbers.brief(beta));
      }
      past.addFirst(
          new TimeSegment(
              Math.min(horizon == 0 ? firstHorizon : (horizon + 1) / 2, maxSweeps - horizon),
              new long[] {random.nextLong(), random.nextLong()}));
      horizon += past.getFirst().sweeps;
      chain.reset(lanes);
      for (TimeSegment segment : past) {
        NestedCoins coins = new NestedCoins(RandomSource.XO_RO_SHI_RO_128_PP.create(segment.seed));
        for (long sweep = 0; sweep < segment.sweeps; sweep++) {
          Cancellation.check();
          undecided = chain.sweep(coins);
        }
      }
      spent += horizon;
    }
    return spent;
  }
}
