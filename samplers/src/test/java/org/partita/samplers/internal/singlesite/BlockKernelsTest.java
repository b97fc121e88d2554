package org.partita.samplers.internal.singlesite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.internal.PartlySummedChains;
import org.partita.models.Models;
import org.partita.samplers.internal.Space;
import org.partita.samplers.internal.support.ColorBlocks;

/**
 * What the kernels on {@link ColorBlocks} promise beyond their laws on tiny models, which {@link
 * KernelsTest} checks.
 */
class BlockKernelsTest {
  private static Chains eager(Model model) {
    return ((Offer.Chain) SingleSite.offer(model, UpdateRule.EAGER_METROPOLIS))
        .kernel()
        .newChains(RandomSource.XO_RO_SHI_RO_128_PP.create(5L));
  }

  private static double[] betas(double beta) {
    return DoubleStream.generate(() -> beta).limit(Chains.LANES).toArray();
  }

  @Test
  void theScreenIsWithinItsMarginsForEveryExponent() {
    DoubleSummaryStatistics errors =
        IntStream.concat(IntStream.range(-1000, 1 << 21), IntStream.of(1 << 29, -(1 << 29)))
            .mapToDouble(
                exponent ->
                    FlipScreen.approximate(exponent)
                        - FlipScreen.CELLS
                            * Math.min(
                                1,
                                Math.exp(
                                    -Math.scalb((double) exponent, -FlipScreen.FRACTION_BITS))))
            .summaryStatistics();

    assertThat(errors.getMax()).isLessThan(FlipScreen.MOST_ABOVE);
    assertThat(-errors.getMin()).isLessThan(FlipScreen.MOST_BELOW);
  }

  /**
   * The screen alone would be off by 1e-3 here, which is over ten standard errors. The false-alarm
   * rate is 1e-6.
   */
  @ParameterizedTest
  @ValueSource(doubles = {3, 1e5})
  void closeFlipsAreSettledExactly(double otherField) {
    double[] fields =
        IntStream.range(0, 4000).mapToDouble(site -> site % 100 == 0 ? otherField : 3).toArray();
    Chains chains =
        SingleSite.screened(Models.ising(Graph.of(fields.length, new int[0], new int[0]), fields))
            .newChains(RandomSource.XO_RO_SHI_RO_128_PP.create(5L));
    int[] state = new int[fields.length];
    long flips = 0;
    for (int batch = 0; batch < 30; batch++) {
      chains.load(Chains.ALL, new int[fields.length]);
      chains.sweep(betas(1), 1);
      for (int lane = 0; lane < Chains.LANES; lane++) {
        chains.read(lane, state);
        flips += Arrays.stream(state).sum();
      }
    }
    double expected =
        30
            * Chains.LANES
            * UpdateRule.EAGER_METROPOLIS.proposalProbability(
                Arrays.stream(fields).average().orElseThrow())
            * Arrays.stream(fields).map(field -> Math.exp(-field)).sum();

    assertThat((double) flips).isCloseTo(expected, within(5 * Math.sqrt(expected)));
  }

  @Test
  void largeModelsKeepTheirEnergies() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    Graph graph = Models.graph("triangular-open:31x29");
    for (Model model :
        List.of(
            Models.potts(graph, 3),
            Models.colorings(graph, 37),
            Models.independentSets(graph),
            Models.ising(
                graph.mapWeights(weight -> random.nextDouble(-1, 1)),
                random.doubles(graph.vertices()).toArray()))) {
      Chains chains = eager(model);
      int[] state = new int[model.sites()];
      double[] energies = new double[Chains.LANES];
      chains.sweep(betas(0.5), 5);
      chains.read(3, state);
      for (long loaded : new long[] {0, 0xF0}) {
        chains.load(loaded, state);
        chains.energies(energies);
        for (int lane = 0; lane < Chains.LANES; lane++) {
          int[] own = new int[model.sites()];
          chains.read(lane, own);
          assertThat(energies[lane]).isCloseTo(model.energy(own), within(1e-9));
        }
      }
    }
  }

  /**
   * With the sweep's first colour drawn afresh, this identity is all that the weight's mean rests
   * on.
   */
  @ParameterizedTest
  @CsvSource({"0.3, 0.29", "2, -1", "-3, -2.9", "30, 1"})
  void summedGainsHaveTheRatioOfZAsTheirMean(double from, double to) {
    Space space = Space.of(Models.independentSets(Models.graph("petersen")));
    PartlySummedChains chains = (PartlySummedChains) eager(space.model());
    double[] law = space.gibbs(from);
    double[] gains = new double[Chains.LANES];
    double mean = 0;
    for (int index = 0; index < law.length; index++) {
      chains.load(Chains.ALL, space.state(index));
      chains.logWeightGains(from, to, 2, gains);
      mean += law[index] * Math.exp(gains[index % Chains.LANES]);
    }
    double ratio =
        IntStream.range(0, law.length)
            .mapToDouble(
                index ->
                    law[index]
                        * Math.exp((to - from) * (2 - space.model().energy(space.state(index)))))
            .sum();

    assertThat(mean / ratio).isCloseTo(1, within(1e-11));
  }
}
