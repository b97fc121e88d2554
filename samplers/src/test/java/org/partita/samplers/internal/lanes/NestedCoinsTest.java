package org.partita.samplers.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.partita.api.Chains;
import org.partita.samplers.internal.Space;

/** Two chi-square tests at level 1e-6, so a false-alarm rate of 2e-6. */
class NestedCoinsTest {
  private static final double LEVEL = 1e-6;
  private static final int SIZE = 200;

  /** Some gaps are far narrower than a cell, so only the rests can tell those rungs apart. */
  private static final double[] RUNGS = {0, 2e-5, 0.3, 0.30003, 0.3001, 0.99997, 1};

  /** The fit of the number of coins that show 0, which tells all of them if they are nested. */
  private static double fit(Ladder ladder) {
    NestedCoins coins = new NestedCoins(RandomSource.XO_RO_SHI_RO_128_PP.create(3L));
    long[][] rows = new long[RUNGS.length][SIZE];
    long[] counts = new long[RUNGS.length + 1];
    long unnested = 0;
    for (int toss = 0; toss < 4000; toss++) {
      coins.toss(ladder, rows, SIZE);
      for (int i = 0; i < SIZE; i++) {
        long lower = 0;
        for (int rung = 0; rung < RUNGS.length; rung++) {
          unnested |= lower & ~rows[rung][i];
          counts[rung] += Long.bitCount(rows[rung][i] & ~lower);
          lower = rows[rung][i];
        }
        counts[RUNGS.length] += Chains.LANES - Long.bitCount(lower);
      }
    }
    assertThat(unnested).isZero();
    return Space.pValue(
        IntStream.rangeClosed(0, RUNGS.length)
            .mapToDouble(i -> (i == RUNGS.length ? 1 : RUNGS[i]) - (i == 0 ? 0 : RUNGS[i - 1]))
            .toArray(),
        counts);
  }

  @Test
  void coinsAreNestedAndHaveTheirProbabilities() {
    assertThat(fit(Ladder.of(RUNGS))).isGreaterThan(LEVEL);
    assertThat(fit(Ladder.of(SIZE, position -> RUNGS))).isGreaterThan(LEVEL);
  }

  @Test
  void theTestCatchesThresholdsThatAreRoundedToCells() {
    double[] rounded =
        Arrays.stream(RUNGS).map(p -> Math.rint(p * Ladder.CELLS) / Ladder.CELLS).toArray();
    assertThat(fit(Ladder.of(rounded))).isLessThan(LEVEL);
  }
}
