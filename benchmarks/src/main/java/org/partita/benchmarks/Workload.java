package org.partita.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Chains;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.SamplerProvider;
import org.partita.api.SpinSystem;
import org.partita.internal.Providers;
import org.partita.models.Models;

/** A model, a beta and a sampler, to be timed beside the baseline that suits them. */
public enum Workload {
  ISING_TORUS("glauber", 0.88),
  ISING_TORUS_EAGER("eager-metropolis", 0.88),
  SIGNED_CUBIC_GRAPH("glauber", 0.88),
  SIGNED_3D_TORUS("glauber", 0.88),
  INDEPENDENT_SETS("glauber", 0),
  GAUSSIAN_GLASS("glauber", 1),
  GAUSSIAN_GLASS_EAGER("eager-metropolis", 1),
  PAIRWISE_NETWORK("glauber", 1),
  BOLTZMANN_MACHINE("glauber", 0.3),
  POTTS_3("glauber", 1),
  POTTS_10("glauber", 1.4),
  POTTS_3_EAGER("eager-metropolis", 1),
  POTTS_10_EAGER("eager-metropolis", 1.4),
  COLORINGS_10("glauber", 30),
  BINARY_FACTORS("glauber", 1),
  FOUR_STATE_FACTORS("glauber", 1),
  SWENDSEN_WANG("swendsen-wang", 0.88);

  private static final Graph TORUS = Models.graph("torus:32x32");

  private final String sampler;
  private final double beta;

  Workload(String sampler, double beta) {
    this.sampler = sampler;
    this.beta = beta;
  }

  Model model() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    ZigguratSampler.NormalizedGaussian gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    IntFunction<double[]> normals = count -> gaussian.samples(count).toArray();
    return switch (this) {
      case ISING_TORUS, ISING_TORUS_EAGER, SWENDSEN_WANG -> Models.ising(TORUS);
      case SIGNED_CUBIC_GRAPH, SIGNED_3D_TORUS ->
          Models.ising(
              Models.graph(this == SIGNED_3D_TORUS ? "torus:10x10x10" : "random-regular:1000,3")
                  .mapWeights(w -> random.nextBoolean() ? 1 : -1));
      case INDEPENDENT_SETS -> Models.independentSets(TORUS);
      case GAUSSIAN_GLASS, GAUSSIAN_GLASS_EAGER ->
          Models.ising(TORUS.mapWeights(w -> gaussian.sample()));
      case PAIRWISE_NETWORK ->
          Models.network(filled(TORUS.vertices(), 2), pairFactors(() -> normals.apply(4)));
      case BOLTZMANN_MACHINE ->
          Models.ising(
              Graph.of(
                  80,
                  IntStream.range(0, 1600).map(e -> e / 40).toArray(),
                  IntStream.range(0, 1600).map(e -> 40 + e % 40).toArray(),
                  normals.apply(1600)),
              normals.apply(80));
      case POTTS_3, POTTS_3_EAGER -> Models.potts(TORUS, 3);
      case POTTS_10, POTTS_10_EAGER -> Models.potts(TORUS, 10);
      case COLORINGS_10 -> Models.colorings(TORUS, 10);
      case BINARY_FACTORS ->
          Models.network(
              filled(400, 2),
              Stream.generate(
                      () ->
                          new Factor(
                              random.ints(0, 400).distinct().limit(3).toArray(), normals.apply(8)))
                  .limit(600)
                  .toList());
      case FOUR_STATE_FACTORS ->
          Models.network(filled(TORUS.vertices(), 4), pairFactors(() -> normals.apply(16)));
    };
  }

  private static int[] filled(int count, int value) {
    return IntStream.generate(() -> value).limit(count).toArray();
  }

  private static List<Factor> pairFactors(Supplier<double[]> tables) {
    return IntStream.range(0, TORUS.edges())
        .mapToObj(e -> new Factor(new int[] {TORUS.from(e), TORUS.to(e)}, tables.get()))
        .toList();
  }

  /** One sweep of 64 chains. */
  Runnable partita() {
    Offer offer =
        Providers.loadable(SamplerProvider.class).stream()
            .filter(provider -> provider.name().equals(sampler))
            .findFirst()
            .orElseThrow()
            .offer(model(), new Interval(beta, beta), Options.of(Map.of()));
    Chains chains =
        ((Offer.Chain) offer).kernel().newChains(RandomSource.XO_RO_SHI_RO_128_PP.create(1L));
    double[] betas = DoubleStream.generate(() -> beta).limit(Chains.LANES).toArray();
    return () -> chains.sweep(betas, 1);
  }

  String baselineName() {
    return switch (this) {
      case GAUSSIAN_GLASS, GAUSSIAN_GLASS_EAGER, PAIRWISE_NETWORK, BOLTZMANN_MACHINE -> "exp";
      case BINARY_FACTORS, FOUR_STATE_FACTORS -> "Gibbs";
      default -> "table";
    };
  }

  /**
   * One sweep of one chain on as many sites. Models that the table loop cannot run are set beside
   * the critical Ising model on their graph.
   */
  Runnable baseline() {
    Model model = model();
    if (!baselineName().equals("table")) {
      return model instanceof SpinSystem spins
          ? Baselines.exponential(spins, beta)
          : Baselines.gibbs((FactorGraph) model, beta);
    }
    Baselines.Table table =
        new Baselines.Table(
            model instanceof SpinSystem spins && spins.states() == 2 ? spins.graph() : TORUS, 1);
    table.setBeta(0.88);
    return table::sweep;
  }
}
