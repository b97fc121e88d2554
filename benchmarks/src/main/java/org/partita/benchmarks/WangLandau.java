package org.partita.benchmarks;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.internal.LogMath;
import org.partita.models.Models;
import org.partita.samplers.internal.support.Adjacency;

/**
 * The textbook 1/t Wang-Landau estimate of the density of states, for the Ising model on a square
 * torus.
 *
 * <p>It flips random sites. It halves its increment whenever every level has been visited, until
 * that falls below 1/t, and then follows 1/t. Source: Belardinelli and Pereyra, "Fast algorithm to
 * calculate density of states" (2007).
 */
final class WangLandau {
  private static final int FLIPS_BETWEEN_CHECKS = 1 << 16;

  private final int[] neighbours;
  private final int[] spins;
  private final double[] logCounts;
  private final boolean[] visited;
  private final UniformRandomProvider random;

  /** Half the number of edges whose ends differ. */
  private int level;

  WangLandau(int side, long seed) {
    neighbours = Adjacency.of(Models.graph("torus:" + side + "x" + side)).neighbours();
    spins = IntStream.generate(() -> 1).limit((long) side * side).toArray();
    logCounts = new double[spins.length + 1];
    visited = new boolean[logCounts.length];
    random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
  }

  /** ln g at each energy, after running for some time. */
  Map<Double, Double> estimate(double seconds) {
    // The levels next to the two ends hold no state.
    int[] levels =
        IntStream.range(0, logCounts.length)
            .filter(k -> k != 1 && k != logCounts.length - 2)
            .toArray();
    double increment = 1;
    boolean followsTime = false;
    long start = System.nanoTime();
    for (double flips = FLIPS_BETWEEN_CHECKS;
        System.nanoTime() - start < seconds * 1e9;
        flips += FLIPS_BETWEEN_CHECKS) {
      flip(increment);
      if (!followsTime && Arrays.stream(levels).allMatch(k -> visited[k])) {
        Arrays.fill(visited, false);
        increment /= 2;
        followsTime = increment < levels.length / flips;
      }
      increment = followsTime ? levels.length / flips : increment;
    }
    double excess =
        LogMath.sum(Arrays.stream(levels).mapToDouble(k -> logCounts[k]).toArray())
            - spins.length * Math.log(2);
    return Arrays.stream(levels)
        .boxed()
        .collect(Collectors.toMap(k -> 2.0 * k, k -> logCounts[k] - excess));
  }

  private void flip(double increment) {
    for (int attempt = 0; attempt < FLIPS_BETWEEN_CHECKS; attempt++) {
      int site = random.nextInt(spins.length);
      int field = 0;
      for (int slot = 4 * site; slot < 4 * site + 4; slot++) {
        field += spins[neighbours[slot]];
      }
      int next = level + spins[site] * field / 2;
      double logRatio = logCounts[level] - logCounts[next];
      if (logRatio >= 0 || random.nextDouble() < Math.exp(logRatio)) {
        spins[site] = -spins[site];
        level = next;
      }
      logCounts[level] += increment;
      visited[level] = true;
    }
  }
}
