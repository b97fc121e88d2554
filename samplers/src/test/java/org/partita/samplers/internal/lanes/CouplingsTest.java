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
import org.partita.api.internal.LaneOracle;
import org.partita.models.Models;
import org.partita.samplers.internal.Space;
import org.partita.samplers.internal.exact.IsingBoundingChain;

/** Under 100 chi-square tests against enumeration, at level 1e-6: a false-alarm rate below 1e-4. */
class CouplingsTest {
  private static final double LEVEL = 1e-6;
  private static final int BATCHES = 1500;
  private static final int NO_CAP = 1 << 20;
  private static final int[] FROM = {0, 1, 0, 2};
  private static final int[] TO = {1, 2, 2, 3};

  /**
   * The couplings start one sweep back, so nearly every draw must go further back several times.
   */
  record Case(String name, Model model, double beta, Coupling coupling) {
    Case(String name, Model model, double beta, Recipe<?> recipe) {
      this(name, model, beta, new RestartingCoupling(recipe.newChain(), cap -> 1));
    }

    Oracle oracle() {
      Offer singly =
          IsingBoundingChain.offer(Models.ising(Models.graph("cycle:3")), new Interval(0, 1));
      return new CouplingOracle(model, beta, () -> coupling, 1, ((Offer.Direct) singly).oracle());
    }

    List<int[]> samples() {
      return oracle().draw(request(beta, BATCHES * Chains.LANES, NO_CAP), random()).states();
    }

    int[] firstLane(long lanes, long seed) {
      long[][] planes =
          coupling
              .draw(lanes, NO_CAP, RandomSource.SPLIT_MIX_64.create(seed))
              .orElseThrow()
              .planes();
      return new LaneStates(List.<long[][]>of(planes), 1).get(0);
    }

    @Override
    public String toString() {
      return name + " at " + beta;
    }
  }

  private static Case spins(String name, SpinSystem model, double beta) {
    return new Case(name, model, beta, TwoStateLanes.recipe(model, beta).orElseThrow());
  }

  private static Case ordered(String name, Graph graph, double beta) {
    return ordered(name, graph, beta, beta);
  }

  private static Case ordered(String name, Graph graph, double beta, double betaOfBonds) {
    SpinSystem model = Models.ising(graph);
    Bonds.Layout bonds = Bonds.Layout.of(graph, betaOfBonds);
    Supplier<TwoStateLanes> spins = TwoStateLanes.recipe(model, beta).orElseThrow().newChain();
    return new Case(
        "ordered " + name,
        model,
        beta,
        new OrderedPhaseCoupling(
            () -> new OrderedPhaseLanes(bonds, spins.get(), OrderedPhaseLanes.Effort.LEAST),
            cap -> 1,
            0));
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
                    ordered(
                        "grid", Models.graph("grid:2x3").mapWeights(w -> Math.signum(beta)), beta),
                    ordered("weights", weighted.mapWeights(w -> Math.copySign(2 * w, beta)), beta),
                    ordered("with a lone site", withLoneVertex.mapWeights(w -> 2 * beta), beta),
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
    List<int[]> samples = one.samples();
    assertThat(fit(one, samples)).isGreaterThan(LEVEL);
    assertThat(fitOfPairs(one, samples)).isGreaterThan(LEVEL);
  }

  @Test
  void theTestsCatchAWrongBetaAndLanesThatShareASample() {
    Case one = independentSets("grid:2x3", -0.5);
    assertThat(fit(one, independentSets("grid:2x3", -0.55).samples())).isLessThan(LEVEL);
    Case wrongBonds = ordered("grid", Models.graph("grid:2x3"), 0.9, 1.2);
    assertThat(fit(wrongBonds, wrongBonds.samples())).isLessThan(LEVEL);
    List<int[]> samples = new ArrayList<>(one.samples());
    for (int i = 0; i < samples.size(); i += Chains.LANES) {
      samples.set(i + 1, samples.get(i));
    }
    assertThat(fitOfPairs(one, samples)).isLessThan(LEVEL);
  }

  /** With 64 lanes the bias of fresh coins is too small for a test of fit to see. */
  @ParameterizedTest
  @MethodSource("cases")
  void aRestartKeepsTheSampleOfEachLaneThatHadCoalesced(Case one) {
    for (long seed = 0; seed < 20; seed++) {
      assertThat(one.firstLane(Chains.ALL, seed)).isEqualTo(one.firstLane(1, seed));
    }
  }

  /** The torus is large enough for searches to give up, which the tiny cases never do. */
  @Test
  void theBoundsOfAnOrderedSegmentHoldEveryCopy() {
    Graph graph = Models.graph("torus:12x12");
    OrderedPhaseLanes chain =
        new OrderedPhaseLanes(
            Bonds.Layout.of(graph, 1.1),
            TwoStateLanes.recipe(Models.ising(graph), 1.1).orElseThrow().newChain().get(),
            OrderedPhaseLanes.Effort.LEAST);
    UniformRandomProvider random = random();
    int compared = 0;
    for (int trial = 0; trial < 20; trial++) {
      TimeSegment segment = TimeSegment.of(8, random);
      chain.reset(Chains.ALL);
      segment.run(chain);
      long settled = ~chain.undecidedLanes();
      long[] bound = chain.planes()[0];
      chain.resetTo(Chains.ALL, trial % 2 == 0 ? new long[144] : random.longs(144).toArray());
      assertThat(segment.run(chain)).isZero();
      long[] copy = chain.planes()[0];
      assertThat(IntStream.range(0, 144)).allMatch(v -> ((bound[v] ^ copy[v]) & settled) == 0);
      compared += Long.bitCount(settled);
    }
    assertThat(compared).isBetween(100, 19 * Chains.LANES);
  }

  @Test
  void cftpServesAnOrderedFerromagnetButNotAnOrderedModelWithAField() {
    Graph graph = Models.graph("torus:40x40");
    double[] fields = new double[graph.vertices()];
    fields[0] = 0.1;
    assertThat(forecast(Models.ising(graph), 1.3)).isFinite();
    assertThat(forecast(Models.ising(graph, fields), 1.3)).isInfinite();
  }

  private static double forecast(Model model, double beta) {
    Offer offer = IsingBoundingChain.offer(model, new Interval(beta, beta));
    return ((LaneOracle) ((Offer.Direct) offer).oracle()).forecastSweeps(1000);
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
