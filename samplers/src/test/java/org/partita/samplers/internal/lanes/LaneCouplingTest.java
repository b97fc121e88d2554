package org.partita.samplers.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.SpinSystem;
import org.partita.models.Models;
import org.partita.samplers.internal.Space;
import org.partita.samplers.internal.exact.IsingBoundingChain;

/** Under 100 chi-square tests against enumeration, at level 1e-6: a false-alarm rate below 1e-4. */
class LaneCouplingTest {
  private static final double LEVEL = 1e-6;
  private static final int BATCHES = 1500;
  private static final int NO_CAP = 1 << 20;
  private static final int[] FROM = {0, 1, 0, 2};
  private static final int[] TO = {1, 2, 2, 3};

  record Case(String name, Model model, double beta, LaneCoupling.Recipe recipe) {
    LaneCoupling oracle() {
      Offer singly =
          IsingBoundingChain.offer(Models.ising(Models.graph("cycle:3")), new Interval(0, 1));
      return new LaneCoupling(model, beta, recipe, ((Offer.Direct) singly).oracle());
    }

    @Override
    public String toString() {
      return name + " at " + beta;
    }
  }

  private static Case spins(String name, SpinSystem model, double beta) {
    return new Case(name, model, beta, TwoStateLanes.recipe(model, beta).orElseThrow());
  }

  private static Case independentSets(String name, double beta) {
    Graph graph = Models.graph(name);
    return new Case(
        "independent sets", Models.independentSets(graph), beta, HardCoreLanes.recipe(graph, beta));
  }

  private static Case matchings(Graph graph, double beta) {
    return new Case(
        "matchings",
        Models.matchings(graph),
        beta,
        MatchingLanes.recipe(graph, beta).orElseThrow());
  }

  static Stream<Case> cases() {
    double[] fields = {0.3, -0.8, 0, 1};
    Graph signs = Graph.of(4, FROM, TO, new double[] {1, -1, 1, -1});
    Graph weighted = Graph.of(4, FROM, TO, new double[] {0.5, -1.2, 0.9, -0.3});
    Graph withLoneVertex = Graph.of(5, FROM, TO);
    return Stream.of(0.9, -0.5)
        .flatMap(
            beta ->
                Stream.of(
                    spins("ferromagnet", Models.ising(Models.graph("grid:2x3")), beta),
                    spins("a lone site", Models.ising(withLoneVertex), beta),
                    spins("signs and fields", Models.ising(signs, fields), beta),
                    spins("glass", Models.ising(weighted, fields), beta),
                    independentSets("petersen", beta),
                    matchings(Models.graph("complete:5"), beta),
                    matchings(withLoneVertex, beta)));
  }

  private static UniformRandomProvider random() {
    return RandomSource.XO_RO_SHI_RO_128_PP.create(5L);
  }

  private static Oracle.Request request(double beta, int count, int cap) {
    return new Oracle.Request(
        DoubleStream.generate(() -> beta).limit(count).toArray(), 0, cap, true);
  }

  /** Every batch starts one sweep back, so nearly all of them restart several times. */
  private static List<int[]> restartedSamples(Case one, LaneChain chain) {
    LaneCoupling oracle = one.oracle();
    UniformRandomProvider random = random();
    List<long[][]> groups = new ArrayList<>();
    for (int batch = 0; batch < BATCHES; batch++) {
      oracle.coalesce(chain, Chains.ALL, 1, NO_CAP, random);
      groups.add(chain.planes());
    }
    return new LaneStates(groups, BATCHES * Chains.LANES);
  }

  private static double fit(Case one, List<int[]> samples) {
    Space space = Space.of(one.model);
    long[] counts = new long[space.size()];
    samples.forEach(state -> counts[space.index(state)]++);
    return Space.pValue(space.gibbs(one.beta), counts);
  }

  /** The fit of the pairs of samples in adjacent lanes to the product law. */
  private static double fitOfPairs(Case one, List<int[]> samples) {
    Space space = Space.of(one.model);
    int size = space.size();
    double[] law = space.gibbs(one.beta);
    long[] counts = new long[size * size];
    for (int i = 0; i < samples.size(); i += 2) {
      counts[size * space.index(samples.get(i)) + space.index(samples.get(i + 1))]++;
    }
    return Space.pValue(
        IntStream.range(0, counts.length).mapToDouble(i -> law[i / size] * law[i % size]).toArray(),
        counts);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void samplesAreIndependentAndFitTheGibbsLaw(Case one) {
    List<int[]> samples = restartedSamples(one, one.recipe.newChain().get());
    assertThat(fit(one, samples)).isGreaterThan(LEVEL);
    assertThat(fitOfPairs(one, samples)).isGreaterThan(LEVEL);
  }

  @Test
  void theTestsCatchAWrongBetaAndLanesThatShareASample() {
    Case one = independentSets("grid:2x3", -0.5);
    LaneChain wrong = independentSets("grid:2x3", -0.55).recipe.newChain().get();
    assertThat(fit(one, restartedSamples(one, wrong))).isLessThan(LEVEL);
    List<int[]> samples = new ArrayList<>(restartedSamples(one, one.recipe.newChain().get()));
    for (int i = 0; i < samples.size(); i += Chains.LANES) {
      samples.set(i + 1, samples.get(i));
    }
    assertThat(fitOfPairs(one, samples)).isLessThan(LEVEL);
  }

  /** With 64 lanes the bias of fresh coins is too small for a test of fit to see. */
  @ParameterizedTest
  @MethodSource("cases")
  void aRestartKeepsTheSampleOfEachLaneThatHadCoalesced(Case one) {
    LaneChain chain = one.recipe.newChain().get();
    for (long seed = 0; seed < 20; seed++) {
      one.oracle().coalesce(chain, 1, 1, NO_CAP, RandomSource.SPLIT_MIX_64.create(seed));
      int[] alone = new LaneStates(List.<long[][]>of(chain.planes()), 1).get(0);
      one.oracle().coalesce(chain, Chains.ALL, 1, NO_CAP, RandomSource.SPLIT_MIX_64.create(seed));
      assertThat(new LaneStates(List.<long[][]>of(chain.planes()), 1).get(0)).isEqualTo(alone);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aBatchOfAnySizeReportsTheEnergiesOfItsStates(Case one) {
    Oracle.Batch batch = one.oracle().draw(request(one.beta, 70, NO_CAP), random());
    assertThat(batch.states().stream().mapToDouble(one.model::energy).toArray())
        .hasSize(70)
        .containsExactly(batch.energies(), within(1e-12));
  }

  /** Disjoint copies of a tiny model fill several blocks, and each copy is a sample of its own. */
  @Test
  void everyBlockOfALargeModelFollowsItsOwnCouplings() {
    int copies = 600;
    double[] weights = {0.5, -1.2, 0.9, -0.3};
    Supplier<IntStream> edges = () -> IntStream.range(0, 4 * copies);
    Graph graph =
        Graph.of(
            4 * copies,
            edges.get().map(e -> e / 4 * 4 + FROM[e % 4]).toArray(),
            edges.get().map(e -> e / 4 * 4 + TO[e % 4]).toArray(),
            edges.get().mapToDouble(e -> weights[e % 4] * (1 + e / 4 % 3)).toArray());
    Case all = spins("copies", Models.ising(graph), 0.4);
    Oracle.Batch batch = all.oracle().draw(request(0.4, 128, NO_CAP), random());
    for (int kind = 0; kind < 3; kind++) {
      List<int[]> parts = new ArrayList<>();
      for (int[] state : batch.states()) {
        for (int copy = kind; copy < copies; copy += 3) {
          parts.add(Arrays.copyOfRange(state, 4 * copy, 4 * copy + 4));
        }
      }
      Case one = spins("one", Models.ising(Graph.of(4, FROM, TO, weights)), 0.4 * (1 + kind));
      assertThat(fit(one, parts)).isGreaterThan(LEVEL);
    }
    assertThat(batch.energies()[127])
        .isCloseTo(all.model.energy(batch.states().get(127)), within(1e-8));
  }

  @Test
  void aBatchThatCannotCoalesceIsRefusedAtItsCap() {
    Case ordered = spins("ordered", Models.ising(Models.graph("torus:12x12")), 3);
    assertThatThrownBy(() -> ordered.oracle().draw(request(3, 1, 100), random()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("within 100 sweeps");
  }
}
