package org.partita.samplers.internal.lanes;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.internal.Cancellation;

/** A run of past sweeps. Coupling from the past must reuse its coins, so it keeps their seed. */
record TimeSegment(long sweeps, long seedLow, long seedHigh) {
  static TimeSegment of(long sweeps, UniformRandomProvider random) {
    return new TimeSegment(sweeps, random.nextLong(), random.nextLong());
  }

  /** Applies the sweeps, with the same coins each time. Returns the variables left undecided. */
  long run(LaneChain chain) {
    NestedCoins coins =
        new NestedCoins(RandomSource.XO_RO_SHI_RO_128_PP.create(new long[] {seedLow, seedHigh}));
    long undecided = 1;
    for (long sweep = 0; sweep < sweeps; sweep++) {
      Cancellation.check();
      undecided = chain.sweep(coins);
    }
    return undecided;
  }
}
