package org.partita.elimination.internal.incomplete;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.Factor;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Proposal;
import org.partita.api.internal.elimination.Proposals;
import org.partita.elimination.internal.TinyNetwork;

class SiteProposalsTest {
  private static final Proposals.Recipe CLOSE = new Proposals.Recipe(1e-6, 1024, false);
  private static final Proposals.Recipe MIXED = new Proposals.Recipe(1e-2, 4, true);

  /** From one that keeps nothing to one that is nearly exact. */
  private static final List<Proposals.Recipe> RECIPES =
      List.of(
          new Proposals.Recipe(100, 1, false),
          new Proposals.Recipe(0.3, 2, false),
          new Proposals.Recipe(1e-2, 4, false),
          new Proposals.Recipe(1e-4, 1, false),
          MIXED,
          CLOSE);

  private static Proposal build(Model model, Proposals.Recipe recipe) {
    return new SiteProposals(model, 1).build(recipe, Proposals.Limits.NONE);
  }

  private static Optional<Proposal> attempt(Model model, Proposals.Recipe recipe) {
    try {
      return Optional.of(build(model, recipe));
    } catch (Proposals.GaveUp stopped) {
      return Optional.empty();
    }
  }

  private static UniformRandomProvider random(long seed) {
    return new SplittableRandom(seed)::nextLong;
  }

  private static List<int[]> states(Model model) {
    List<int[]> states = new ArrayList<>();
    int[] state = new int[model.sites()];
    int site;
    do {
      states.add(state.clone());
      for (site = 0; site < state.length && ++state[site] == model.states(site); site++) {
        state[site] = 0;
      }
    } while (site < state.length);
    return states;
  }

  /** The chance of each allowed state, and 0 for the others. */
  private static double[] chances(Model model, Proposal proposal) {
    List<int[]> states = states(model);
    double[] logs = proposal.logRatios(states);
    Arrays.setAll(
        logs, i -> logs[i] == LogMath.ZERO ? 0 : Math.exp(-model.energy(states.get(i)) - logs[i]));
    return logs;
  }

  /** A ferromagnet on a torus, with a field on one site and its sites in a given order. */
  private static TinyNetwork torus(int side, double coupling, IntUnaryOperator numbering) {
    List<Factor> factors = new ArrayList<>();
    factors.add(new Factor(new int[] {0}, new double[] {0, 0.4}));
    for (int site = 0; site < side * side; site++) {
      for (int next :
          new int[] {site - site % side + (site + 1) % side, (site + side) % (side * side)}) {
        factors.add(
            new Factor(
                new int[] {numbering.applyAsInt(site), numbering.applyAsInt(next)},
                new double[] {0, coupling, coupling, 0}));
      }
    }
    return new TinyNetwork(IntStream.range(0, side * side).map(site -> 2).toArray(), factors);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0", "2, 0", "1, 0.15", "1, 0.6", "40, 0.1", "3000, 0", "1e12, 0.1"})
  void chancesSumToAtMostOneAndEveryWeightIsBelowTheBound(double span, double zeroChance) {
    int built = 0;
    for (int seed = 0; seed < 25; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 8, 4 + seed % 12, span, zeroChance);
      List<int[]> states = states(model);
      for (Proposals.Recipe recipe : RECIPES) {
        Optional<Proposal> found = attempt(model, recipe);
        if (found.isEmpty()) {
          continue;
        }
        built++;
        Proposal proposal = found.get();
        double[] logs = proposal.logRatios(states);
        String about = "seed " + seed + ", " + recipe;
        double slack = Math.expm1(proposal.allowance()) + 1e-14 * span + 1e-12;
        assertThat(Arrays.stream(chances(model, proposal)).sum())
            .as(about)
            .isBetween(zeroChance == 0 ? 1 - slack : 0, 1 + slack);
        assertThat(Arrays.stream(logs).max().orElseThrow())
            .as(about)
            .isLessThanOrEqualTo(proposal.logBound());
        assertThat(IntStream.range(0, logs.length))
            .as(about)
            .allMatch(
                i -> Double.isFinite(logs[i]) == Double.isFinite(model.energy(states.get(i))));
      }
    }
    assertThat(built).isGreaterThan(25);
  }

  /** The chi-squared statistic of draws against chances, in standard deviations above its mean. */
  private static double misfit(Model model, Proposal proposal, double[] chances) {
    int count = 200_000;
    Map<String, Integer> seen = new HashMap<>();
    proposal.draw(count, random(5), state -> seen.merge(Arrays.toString(state), 1, Integer::sum));
    List<int[]> states = states(model);
    double statistic = 0;
    int cells = 0;
    for (int i = 0; i < chances.length; i++) {
      double expected = count * chances[i];
      if (expected >= 20) {
        statistic +=
            Math.pow(seen.getOrDefault(Arrays.toString(states.get(i)), 0) - expected, 2) / expected;
        cells++;
      }
    }
    return (statistic - cells) / Math.sqrt(2.0 * cells);
  }

  /** A correct proposal fails one of these four about once in 10,000 seeds. */
  @Test
  void drawsFollowTheChancesThatAreEvaluated() {
    TinyNetwork withZeros = TinyNetwork.random(3, 7, 10, 1, 0.1);
    TinyNetwork ordered = torus(3, 1.1, site -> site);
    for (Map.Entry<TinyNetwork, Proposals.Recipe> pair :
        List.of(
            Map.entry(withZeros, RECIPES.get(1)),
            Map.entry(withZeros, CLOSE),
            Map.entry(ordered, RECIPES.get(2)),
            Map.entry(ordered, MIXED))) {
      Proposal proposal = build(pair.getKey(), pair.getValue());
      double[] chances = chances(pair.getKey(), proposal);
      assertThat(misfit(pair.getKey(), proposal, chances)).isLessThan(5.5);
      double[] planted = Arrays.stream(chances).map(chance -> 0.96 * chance).toArray();
      assertThat(misfit(pair.getKey(), proposal, planted)).isGreaterThan(5.5);
    }
  }

  @Test
  void aDrawHasTheWeightOfItsState() {
    for (int seed = 0; seed < 20; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 9, 14, 2, 0.2);
      for (Proposals.Recipe recipe : RECIPES) {
        attempt(model, recipe)
            .ifPresent(
                proposal -> {
                  List<int[]> drawn = new ArrayList<>();
                  double[] logs = proposal.draw(70, random(1), drawn::add);
                  assertThat(logs).containsExactly(proposal.logRatios(drawn));
                });
      }
    }
  }

  @Test
  void aCoreThatHoldsEveryNeighbourGivesConstantWeights() {
    TinyNetwork model = TinyNetwork.random(11, 8, 12, 1, 0);
    Proposal proposal = build(model, CLOSE);
    assertThat(Arrays.stream(proposal.draw(64, random(2), null)))
        .allMatch(log -> Math.abs(log - model.lnZ(1)) < 1e-3);
    assertThat(proposal.logBound()).isCloseTo(model.lnZ(1), within(1e-2));
  }

  @Test
  void anOrderedModelGetsOnePartForEachPhaseAndAWarmOneNone() {
    TinyNetwork cold = torus(4, 2, site -> site);
    Proposal mixture = build(cold, MIXED);
    assertThat(mixture.parts()).isEqualTo(2);
    assertThat(LogMath.sum(mixture.draw(4096, random(3), null)) - Math.log(4096))
        .isCloseTo(cold.lnZ(1), within(0.1));
    assertThat(obstacle(torus(4, 0.3, site -> site), MIXED, Proposals.Limits.NONE))
        .isEqualTo(Proposals.Obstacle.ONE_PHASE);
  }

  @Test
  void sitesThatAreNumberedAtRandomGetACloseProposalToo() {
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, 900).boxed().toList());
    Collections.shuffle(shuffled, new Random(4));
    Proposal proposal = build(torus(30, 0.4, shuffled::get), new Proposals.Recipe(1e-4, 64, false));
    DoubleSummaryStatistics logs =
        Arrays.stream(proposal.draw(64, random(4), null)).summaryStatistics();
    assertThat(logs.getMax() - logs.getMin()).isLessThan(0.1);
  }

  @Test
  void aModelWithNoAllowedStateOrNoSiteHasTheRightWeights() {
    double never = Double.POSITIVE_INFINITY;
    for (Factor forbidding :
        List.of(
            new Factor(new int[] {0, 1}, new double[] {never, never, never, never}),
            new Factor(new int[0], new double[] {never}))) {
      Proposal proposal = build(new TinyNetwork(new int[] {2, 2}, List.of(forbidding)), CLOSE);
      assertThat(proposal.draw(3, random(1), null)).containsOnly(LogMath.ZERO);
      assertThat(proposal.logRatios(List.of(new int[] {1, 0}))).containsOnly(LogMath.ZERO);
    }
    Model constant = new TinyNetwork(new int[0], List.of(new Factor(new int[0], new double[] {2})));
    assertThat(build(constant, CLOSE).draw(3, random(1), null)).containsOnly(-2);
  }

  @Test
  void aBuildStopsAtItsLimits() {
    Model model = torus(12, 0.7, site -> site);
    assertThat(obstacle(model, CLOSE, new Proposals.Limits(1e4, 1e12)))
        .isEqualTo(Proposals.Obstacle.TIME);
    assertThat(obstacle(model, CLOSE, new Proposals.Limits(1e12, 1e4)))
        .isEqualTo(Proposals.Obstacle.HEAP);
  }

  private static Proposals.Obstacle obstacle(
      Model model, Proposals.Recipe recipe, Proposals.Limits limits) {
    return assertThrows(
            Proposals.GaveUp.class, () -> new SiteProposals(model, 1).build(recipe, limits))
        .obstacle();
  }
}
