package org.partita.samplers.internal.singlesite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.models.Models;

/** A correct flip fails one of these tests about once in 10,000 seeds. */
class WolffLanesTest {
  private static final int RUNS = 1000;
  private static final int FLIPS = 100;
  private static final double WEIGHT = 1.5;

  /** A cycle with a chord, a tail and a lone site. The sites are not numbered along it. */
  private static final SpinSystem MODEL =
      (SpinSystem)
          Models.ising(
              Graph.of(7, new int[] {0, 3, 1, 4, 0, 4}, new int[] {3, 1, 4, 0, 1, 5})
                  .mapWeights(weight -> WEIGHT));

  /** How often each number of unequal edges is seen in some lanes, after flips alone. */
  private static long[] counts(double[] betas, long flipped, long counted) {
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(1L);
    MultispinLayout layout = MultispinLayout.of(MODEL);
    MultispinIsingChains chains = new MultispinIsingChains(layout, UpdateRule.GLAUBER, 1, random);
    WolffLanes clusters = new WolffLanes(MODEL.graph(), layout, random);
    long[] counts = new long[MODEL.graph().edges() + 1];
    double[] energies = new double[Chains.LANES];
    for (int run = 0; run < RUNS; run++) {
      IntStream.range(0, FLIPS).forEach(flip -> clusters.flip(chains.words(), betas, flipped));
      chains.energies(energies);
      IntStream.range(0, Chains.LANES)
          .filter(lane -> ((counted >>> lane) & 1) != 0)
          .forEach(lane -> counts[(int) Math.round(energies[lane] / WEIGHT)]++);
    }
    return counts;
  }

  private static double chiSquared(long[] counts, double beta) {
    double[] weights = new double[counts.length];
    for (int bits = 0; bits < 1 << MODEL.sites(); bits++) {
      int code = bits;
      double energy =
          MODEL.energy(IntStream.range(0, MODEL.sites()).map(site -> (code >> site) & 1).toArray());
      weights[(int) Math.round(energy / WEIGHT)] += Math.exp(-beta * energy);
    }
    double scale = (double) Arrays.stream(counts).sum() / Arrays.stream(weights).sum();
    return IntStream.range(0, counts.length)
        .filter(level -> weights[level] > 0)
        .mapToDouble(
            level ->
                Math.pow((double) counts[level] - scale * weights[level], 2)
                    / (scale * weights[level]))
        .sum();
  }

  @Test
  void flipsAloneReachTheGibbsLawOfEachLanesBetaAndNoOther() {
    double[] betas =
        IntStream.range(0, Chains.LANES).mapToDouble(lane -> lane < 32 ? 0.3 : 0.7).toArray();
    for (long lanes : new long[] {0xFFFFFFFFL, 0xFFFFFFFFL << 32}) {
      long[] counts = counts(betas, Chains.ALL, lanes);
      double beta = betas[Long.numberOfTrailingZeros(lanes)];
      assertThat(chiSquared(counts, beta)).isLessThan(30);
      assertThat(chiSquared(counts, beta + 0.03)).as("a planted error").isGreaterThan(30);
    }
  }

  @Test
  void lanesThatAreLeftOutStayAsTheyAre() {
    double[] betas = new double[Chains.LANES];
    assertThat(counts(betas, 1, ~1L)[0]).isEqualTo((Chains.LANES - 1L) * RUNS);
  }
}
