package org.partita.samplers.internal.singlesite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.partita.api.Chains;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.models.Models;
import org.partita.samplers.internal.support.RandomWords;

/** The shortcuts of the kernel for tables make the same moves as the plain ways. */
class TableKernelTest {
  private final UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);

  /** At beta 20 some weights are tiny, and at 500 their products would underflow. */
  @ParameterizedTest
  @EnumSource(names = {"GLAUBER", "METROPOLIS"})
  void theChainsFollowThoseOfABlackBox(UpdateRule rule) {
    FactorGraph model = network();
    LaneStates fast = new FactorGraphLaneStates(model, FactorGraphLaneStates.Links.of(model));
    LaneStates plain = new BlackBoxLaneStates(model);
    List<Chains> both = List.of(chains(fast, rule), chains(plain, rule));
    double[] betas = new double[Chains.LANES];
    for (double beta : new double[] {0, 1, 20, -0.7, 500, 0.3, -500, -20}) {
      for (double spread : new double[] {0, 0.01}) {
        Arrays.setAll(betas, lane -> beta + spread * lane);
        both.forEach(chains -> chains.sweep(betas, 3));
        assertThat(fast.values).as("beta %s", beta).isDeepEqualTo(plain.values);
      }
    }
  }

  private static Chains chains(LaneStates states, UpdateRule rule) {
    return new GeneralChains(states, rule, RandomSource.SPLIT_MIX_64.create(2L));
  }

  /** It has forbidden entries, one table too large for any shortcut, and two lone sites. */
  private FactorGraph network() {
    int[] states = {2, 3, 2, 4, 2, 5, 2, 3, 1, 2, 4, 2, 2, 3};
    List<Factor> factors = new ArrayList<>();
    for (int size : new int[] {1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3}) {
      factors.add(factor(states, random.ints(0, 12).distinct().limit(size).toArray()));
    }
    factors.add(factor(states, new int[] {0, 1, 2, 3, 5, 7}));
    return (FactorGraph) Models.network(states, factors);
  }

  private Factor factor(int[] states, int[] scope) {
    double[] table =
        new double[Arrays.stream(scope).map(s -> states[s]).reduce(1, (a, b) -> a * b)];
    Arrays.setAll(
        table,
        i -> i > 0 && random.nextInt(15) == 0 ? Double.POSITIVE_INFINITY : random.nextDouble(3));
    return new Factor(scope, table);
  }

  @ParameterizedTest
  @EnumSource(names = {"GLAUBER", "METROPOLIS"})
  void thresholdsDecideAsTheProbabilityDoes(UpdateRule rule) {
    double[] betas = new double[Chains.LANES];
    Arrays.fill(betas, 1);
    int[] flips = new int[Chains.LANES];
    int[] expected = new int[Chains.LANES];
    for (int round = 0; round < 20_000; round++) {
      long[] words = random.longs(Chains.LANES).toArray();
      double[] changes = random.doubles(Chains.LANES, -10, 10).toArray();
      changes[0] = Double.POSITIVE_INFINITY;
      changes[1] = Double.NEGATIVE_INFINITY;
      changes[2] = 0;
      FlipThresholds.of(rule).flip(new int[Chains.LANES], changes, betas, words, flips);
      Arrays.setAll(
          expected,
          lane ->
              RandomWords.below(
                  RandomWords.uniform(words[lane]),
                  rule.proposalProbability(0) * rule.acceptanceProbability(changes[lane])));
      assertThat(flips).isEqualTo(expected);
    }
  }
}
