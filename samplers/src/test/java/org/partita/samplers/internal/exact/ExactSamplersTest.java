package org.partita.samplers.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.Oracle;
import org.partita.api.Packing;
import org.partita.api.RefusalException;
import org.partita.api.SamplerProvider;
import org.partita.models.Models;
import org.partita.models.internal.hamiltonian.Convention;
import org.partita.models.internal.hamiltonian.GraphInput;
import org.partita.samplers.internal.Space;

/** Under 100 chi-square tests against enumeration, at level 1e-6: a false-alarm rate below 1e-4. */
class ExactSamplersTest {
  private static final double LEVEL = 1e-6;
  private static final int SAMPLES = 40_000;

  static Stream<Arguments> cases() {
    int[] from = {0, 1, 0, 2};
    int[] to = {1, 2, 2, 3};
    Graph weighted = Graph.of(4, from, to, new double[] {0.4, 1.3, 0.8, 2});
    Map<String, Model> models = new LinkedHashMap<>();
    models.put("ferromagnet", Models.ising(Models.graph("grid:2x3")));
    models.put("field towards 1", Models.ising(weighted, new double[] {-0.5, 0, -1, -0.2}));
    models.put("field towards 0", Models.ising(weighted, new double[] {0.5, 0, 1, 0.2}));
    models.put(
        "glass",
        Models.ising(
            Graph.of(4, from, to, new double[] {0.5, -1.2, 0.9, -0.3}),
            new double[] {0.3, -0.8, 0, 1}));
    models.put("Potts", Models.potts(weighted, 3));
    models.put(
        "Potts with a field",
        Convention.PHYSICS_POTTS.model("potts", GraphInput.of(weighted), 3, 0.6));
    models.put("3-colourings", Models.colorings(Models.graph("grid:2x2"), 3));
    models.put("5-colourings", Models.colorings(Graph.of(4, from, to), 5));
    models.put("independent sets", Models.independentSets(Models.graph("petersen")));
    models.put("matchings", Models.matchings(Models.graph("complete:5")));
    return ServiceLoader.load(SamplerProvider.class).stream()
        .map(ServiceLoader.Provider::get)
        .flatMap(
            provider ->
                models.entrySet().stream()
                    .flatMap(
                        entry ->
                            DoubleStream.of(0, 0.9, -0.5, 30)
                                .boxed()
                                .filter(beta -> beta < 30 || entry.getKey().equals("5-colourings"))
                                .flatMap(
                                    beta ->
                                        provider.offer(
                                                    entry.getValue(),
                                                    new Interval(beta, beta),
                                                    Options.of(Map.of()))
                                                instanceof Offer.Direct direct
                                            ? Stream.of(
                                                Arguments.of(
                                                    Named.of(provider.name(), direct.oracle()),
                                                    Named.of(entry.getKey(), entry.getValue()),
                                                    beta))
                                            : Stream.empty())));
  }

  private static double fit(Model model, double beta, Supplier<int[]> sampler) {
    Space space = Space.of(model);
    long[] counts = new long[space.size()];
    Stream.generate(sampler).limit(SAMPLES).forEach(state -> counts[space.index(state)]++);
    return Space.pValue(space.gibbs(beta), counts);
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("slow")
  void samplesFitTheGibbsLaw(Oracle oracle, Model model, double beta) {
    Oracle.Request request =
        new Oracle.Request(
            DoubleStream.generate(() -> beta).limit(SAMPLES).toArray(), 0, 1 << 20, true);
    assertThat(
            fit(
                model,
                beta,
                oracle
                        .draw(request, RandomSource.XO_RO_SHI_RO_128_PP.create(5L))
                        .states()
                        .iterator()
                    ::next))
        .isGreaterThan(LEVEL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fresh numbers on each doubling", "forwards until the bounds meet"})
  void theTestCatchesTheClassicErrors(String error) {
    Packing model = Models.independentSets(Models.graph("grid:2x3"));
    BoundingChain chain =
        ((CouplingFromThePast)
                ((Offer.Direct) HardCoreBoundingChain.offer(model, new Interval(-1, 0))).oracle())
            .newBoundingChain()
            .get();
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(5L);
    boolean doubles = error.startsWith("fresh");
    assertThat(
            fit(
                model,
                -0.5,
                () -> {
                  chain.reset(-0.5);
                  for (int horizon = 1; !chain.hasCoalesced(); horizon *= doubles ? 2 : 1) {
                    if (doubles) {
                      chain.reset(-0.5);
                    }
                    IntStream.range(0, horizon).forEach(sweep -> chain.sweep(random));
                  }
                  return chain.state(random);
                }))
        .isLessThan(LEVEL);
  }

  private static long countedForTenSweeps(double beta) {
    Offer offer =
        RandomClusterBoundingChain.offer(
            Models.ising(Models.graph("torus:64x64")), new Interval(beta, beta));
    BoundingChain chain =
        ((CouplingFromThePast) ((Offer.Direct) offer).oracle()).newBoundingChain().get();
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(5L);
    chain.reset(beta);
    IntStream.range(0, 10).forEach(sweep -> chain.sweep(random));
    return chain.countedSweeps(10);
  }

  @Test
  void theLongSearchesAtACriticalPointAreCountedAsWork() {
    assertThat(countedForTenSweeps(0.3)).isEqualTo(10);
    assertThat(countedForTenSweeps(0.88)).isGreaterThan(15);
  }

  @Test
  void aSamplerThatCannotCoalesceRefusesAtItsCap() {
    Oracle oracle =
        ((Offer.Direct)
                IsingBoundingChain.offer(
                    Models.ising(Models.graph("torus:12x12")), new Interval(0, 3)))
            .oracle();
    assertThatThrownBy(
            () ->
                oracle.draw(
                    new Oracle.Request(new double[] {3}, 0, 100, true),
                    RandomSource.SPLIT_MIX_64.create(1L)))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("within 100 sweeps");
  }
}
