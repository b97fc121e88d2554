package org.partita.samplers.internal.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.text.Numbers;

/**
 * Draws exact samples by coupling from the past. It runs a {@link BoundingChain} up to time 0 from
 * ever earlier times, until the chain has coalesced at time 0.
 *
 * <p>The bounded Markov chain must leave the Gibbs distribution invariant. Each sample then has
 * exactly that distribution. If a sample needs more sweeps than the cap allows, the request is
 * refused. Drawing that sample again would bias the result, because the running time and the
 * outcome are dependent. A sample costs under four times the coalescence time. Source: Propp and
 * Wilson, Random Structures and Algorithms 9 (1996).
 */
record CouplingFromThePast(
    Model model, Supplier<BoundingChain> newBoundingChain, double sweepCost, String evidence)
    implements Oracle {
  private static final int LEAST_HORIZON = 4;

  /**
   * A sample starts this many times further back than those before it needed on average, so that
   * its first attempt seldom fails.
   */
  private static final double MARGIN = 1.3;

  @Override
  public Quote quote(Interval betas, double distance) {
    return new Quote(0, 0, sweepCost, true, evidence);
  }

  @Override
  public Batch draw(Request request, UniformRandomProvider random) {
    BoundingChain chain = newBoundingChain.get();
    double[] energies = new double[request.betas().length];
    List<int[]> states = new ArrayList<>();
    long sweeps = 0;
    long firstHorizon = LEAST_HORIZON;
    LongSummaryStatistics times = new LongSummaryStatistics();
    for (int i = 0; i < energies.length; i++) {
      Effort effort =
          coalesce(chain, request.betas()[i], firstHorizon, request.maxSweeps(), random);
      sweeps += effort.sweeps;
      // Any first horizon that is fixed before a sample's own random numbers gives the same sample.
      // The paper's methods ask for energies alone, and their stored tasks must repeat exactly.
      boolean repeats =
          request.wantsStates()
              && i + 1 < energies.length
              && request.betas()[i + 1] == request.betas()[i];
      times.accept(effort.coalescenceTime);
      firstHorizon =
          repeats
              ? Math.max(LEAST_HORIZON, (long) Math.ceil(MARGIN * times.getAverage()))
              : LEAST_HORIZON;
      int[] state = chain.state(random);
      energies[i] = model.energy(state);
      if (request.wantsStates()) {
        states.add(state);
      }
    }
    return new Batch(energies, states, 0, chain.countedSweeps(sweeps));
  }

  /** A run of past sweeps. Every attempt must reuse its random numbers, so it keeps their seed. */
  private record TimeSegment(long sweeps, long[] seed) {}

  /** The sweeps that a sample took in all, and those that its last attempt took to coalesce. */
  private record Effort(long sweeps, long coalescenceTime) {}

  /** Doubles how far back the chain starts until it coalesces. */
  private static Effort coalesce(
      BoundingChain chain,
      double beta,
      long firstHorizon,
      int maxSweeps,
      UniformRandomProvider random) {
    long apart;
    Deque<TimeSegment> past = new ArrayDeque<>();
    long horizon = 0;
    long spent = 0;
    do {
      if (horizon >= maxSweeps) {
        throw new RefusalException(
            "it did not coalesce within " + maxSweeps + " sweeps at beta = " + Numbers.brief(beta));
      }
      past.addFirst(
          new TimeSegment(
              Math.min(Math.max(firstHorizon, horizon), maxSweeps - horizon),
              new long[] {random.nextLong(), random.nextLong()}));
      horizon += past.getFirst().sweeps;
      chain.reset(beta);
      apart = 0;
      boolean coalesced = false;
      for (TimeSegment segment : past) {
        UniformRandomProvider replay = RandomSource.XO_RO_SHI_RO_128_PP.create(segment.seed);
        for (long sweep = 0; sweep < segment.sweeps; sweep++) {
          Cancellation.check();
          chain.sweep(replay);
          apart += coalesced ? 0 : 1;
          coalesced = coalesced || chain.hasCoalesced();
        }
      }
      spent += horizon;
    } while (!chain.hasCoalesced());
    return new Effort(spent, apart);
  }
}
