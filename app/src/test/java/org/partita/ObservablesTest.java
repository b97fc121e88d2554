package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Mean;
import org.partita.api.Model;
import org.partita.api.SpinSystem;
import org.partita.models.Models;

/**
 * Runs with proven ends are at confidence 0.9999, which is each one's chance of a false alarm at
 * most.
 */
class ObservablesTest {
  private static final Graph TORUS = Models.graph("torus:4x4");

  /** The observables by their definitions, from a list of all states. */
  private static Map<String, Double> enumerated(SpinSystem model, double beta) {
    int sites = model.sites();
    int values = model.states();
    double[] sums = new double[7];
    int[] state = new int[sites];
    for (int site = 0; site >= 0; ) {
      double energy = model.energy(state);
      int[] counts = new int[values];
      Arrays.stream(state).forEach(value -> counts[value]++);
      double m =
          values == 2
              ? (counts[1] - counts[0]) / (double) sites
              : (values * Arrays.stream(counts).max().orElseThrow() / (double) sites - 1)
                  / (values - 1);
      double[] terms = {1, energy, energy * energy, m, Math.abs(m), m * m, Math.pow(m, 4)};
      double weight = Math.exp(-beta * energy);
      Arrays.setAll(sums, k -> sums[k] + weight * terms[k]);
      for (site = sites - 1; site >= 0 && ++state[site] == values; site--) {
        state[site] = 0;
      }
    }
    double[] mean = Arrays.stream(sums).map(sum -> sum / sums[0]).toArray();
    return Map.of(
        "energyPerSite",
        mean[1] / sites,
        "heatCapacityPerSite",
        beta * beta * (mean[2] - mean[1] * mean[1]) / sites,
        "magnetization",
        mean[3],
        "absMagnetization",
        mean[4],
        "magnetization2",
        mean[5],
        "magnetization4",
        mean[6],
        "susceptibility",
        beta * sites * (mean[5] - mean[4] * mean[4]),
        "binder",
        1 - mean[6] / (3 * mean[5] * mean[5]));
  }

  private static Stream<SpinSystem> spinSystems() {
    double[] fields = new double[16];
    Arrays.fill(fields, 0.2);
    return Stream.of(
        Models.ising(TORUS),
        Models.ising(TORUS, fields),
        Models.potts(Models.graph("torus:3x3"), 3));
  }

  /** Five standard errors are exceeded by chance less than once in 10,000 runs of this test. */
  @Tag("slow")
  @ParameterizedTest
  @MethodSource("spinSystems")
  void everyObservableMatchesEnumeration(SpinSystem model) {
    Partita run = Runs.of("confidence=0.9999 tolerance=0.02").model(model).betas(-0.3, 0, 0.88);
    Observables listed = run.observables();
    Observables sampled = run.method("bracket").observables();
    assertThat(listed.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(sampled.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(sampled.converged()).isTrue();
    for (double beta : listed.betas()) {
      Map<String, Double> truths = enumerated(model, beta);
      assertThat(listed.at(beta).keySet()).isEqualTo(truths.keySet());
      truths.forEach(
          (name, truth) -> {
            assertThat(listed.at(beta).get(name).value()).as(name).isCloseTo(truth, within(1e-9));
            Mean mean = sampled.at(beta).get(name);
            assertThat(truth)
                .as(name)
                .isBetween(mean.provenLow() - 1e-12, mean.provenHigh() + 1e-12);
            assertThat(mean.value()).as(name).isCloseTo(truth, within(5 * mean.stdError() + 1e-12));
          });
      Mean energy = sampled.at(beta).get("energyPerSite");
      assertThat(energy.provenHigh() - energy.provenLow()).isLessThanOrEqualTo(0.04);
    }
  }

  @Test
  void aGlassHasTheOverlapOfTwoIndependentStates() {
    Random random = new Random(1);
    Model glass =
        Models.ising(Models.graph("complete:6").mapWeights(weight -> random.nextGaussian()));
    Partita run = Runs.of("beta=1.5 confidence=0.9999").model(glass);
    // The mean of q^2 is that of the squared correlations.
    double truth =
        IntStream.range(0, 36)
            .mapToDouble(
                pair ->
                    Math.pow(
                        run.mean(state -> state[pair / 6] == state[pair % 6] ? 1 : -1, -1, 1)
                            .value(),
                        2))
            .average()
            .orElseThrow();
    Observables listed = run.observables();
    assertThat(listed.get("overlap2").value()).isCloseTo(truth, within(1e-9));
    Observables sampled = run.method("mini-bucket").set("mini-bucket.max-entries", 8).observables();
    assertThat(sampled.guarantee()).isEqualTo(Guarantee.PROVEN);
    for (String name : List.of("overlap2", "overlapBinder")) {
      assertThat(listed.get(name).value())
          .isBetween(sampled.get(name).provenLow(), sampled.get(name).provenHigh());
    }
  }

  @Test
  @Tag("slow")
  void theEnergyIsProvenWhereMostOfItsRangeIsCutOff() {
    Mean energy =
        Runs.of("model=ising graph=torus:12x12 beta=1.3 confidence=0.9999")
            .observables()
            .get("energyPerSite");
    double truth = (Kaufman.lnZ(12, 1.3 - 1e-5) - Kaufman.lnZ(12, 1.3 + 1e-5)) / 2e-5 / 144;
    assertThat(truth).isBetween(energy.provenLow(), energy.provenHigh());
    assertThat(energy.provenHigh() - energy.provenLow()).isLessThanOrEqualTo(0.02);
  }

  @Test
  void aPackingHasADensityAndAnInfiniteBetaNoEnergy() {
    // Of the 7 independent sets of a square, 4 have one vertex and 2 have two.
    assertThat(Runs.of("model=independent-sets graph=cycle:4").observables().get("density").value())
        .isCloseTo(8.0 / 7 / 4, within(1e-12));
    Observables colorings =
        Runs.of("model=colorings states=5 graph=torus:5x5 tolerance=0.1").observables();
    assertThat(colorings.get("energyPerSite").provenHigh()).isZero();
    assertThat(colorings.at(Double.POSITIVE_INFINITY)).doesNotContainKey("susceptibility");
  }

  @Test
  void aVarianceThatAHugeBetaTurnsIntoNoiseIsNotCalledExact() {
    Observables found = Runs.of("model=ising graph=complete:7 beta=-3e6").observables();
    assertThat(found.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(found.get("heatCapacityPerSite").provenLow()).isLessThanOrEqualTo(0);
  }

  @Test
  void aModelOfConstantEnergyCanBeSampledAtAnInfiniteBeta() {
    Model loose = Models.colorings(Graph.of(30, new int[0], new int[0]), 3);
    assertThat(Runs.of("tolerance=0.1").model(loose).observables().converged()).isTrue();
  }
}
