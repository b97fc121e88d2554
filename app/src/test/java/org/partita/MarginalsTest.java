package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.BadInputException;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Mean;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.models.Models;

/**
 * Runs with proven ends are at confidence 0.9999, which is each one's chance of a false alarm at
 * most.
 */
class MarginalsTest {
  private static final String SPRINKLER =
      """
      network garden {}
      variable rain { type discrete [2] { no, yes }; }
      variable sprinkler { type discrete [2] { off, on }; }
      variable grass { type discrete [3] { dry, damp, wet }; }
      variable shoes { type discrete [2] { clean, muddy }; }
      probability ( rain ) { table 0.8, 0.2; }
      probability ( sprinkler | rain ) { (no) 0.6, 0.4; (yes) 1, 0; }
      probability ( grass | rain, sprinkler ) {
        (no, off) 1, 0, 0; (no, on) 0.1, 0.4, 0.5; (yes, off) 0, 0.25, 0.75; (yes, on) 0, 0, 1; }
      probability ( shoes | grass ) { (dry) 1, 0; (damp) 0.7, 0.3; (wet) 0.1, 0.9; }
      """;

  @TempDir Path folder;

  private Partita network(String name, String text) throws IOException {
    return Runs.of("model=markov-network confidence=0.9999 tolerance=0.05")
        .file(Files.writeString(folder.resolve(name), text));
  }

  private static List<Mean> all(Marginals marginals) {
    return marginals.variables().stream()
        .flatMap(name -> marginals.of(name).values().stream())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"auto, EXACT", "mini-bucket, PROVEN"})
  void observedAndUnobservedLeavesShowUnderTheirNames(String method, Guarantee label)
      throws IOException {
    Marginals found =
        network("garden.bif", SPRINKLER).set("observe", "grass=wet").method(method).marginals();
    assertThat(found.guarantee()).isEqualTo(label);
    assertThat(found.variables()).containsExactly("rain", "sprinkler", "grass", "shoes");
    assertThat(found.of("grass").values())
        .extracting(Mean::provenLow)
        .containsExactly(0.0, 0.0, 1.0);
    Mean rain = found.probability("rain", "yes");
    assertThat(0.15 / (0.15 + 0.16)).isBetween(rain.provenLow(), rain.provenHigh());
    Mean muddy = found.probability("shoes", "muddy");
    assertThat(0.9).isBetween(muddy.provenLow(), muddy.provenHigh());
    assertThat(muddy.provenHigh() - muddy.provenLow())
        .isLessThan(label == Guarantee.EXACT ? 1e-12 : 0.1);
    assertThatThrownBy(() -> found.of("rian")).hasMessageContaining("Did you mean 'rain'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mini-bucket", "bracket"})
  void evidenceOfProbabilityZeroIsCalledThat(String method) throws IOException {
    Partita run =
        network("garden.bif", SPRINKLER).set("observe", "rain=yes,grass=dry").method(method);
    assertThatThrownBy(run::marginals)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("probability 0");
  }

  @Test
  void theHelpersOfALongClauseNeverShow() throws IOException {
    Marginals found = network("long.cnf", "p cnf 9 1\n1 2 3 4 5 6 7 8 9 0\n").marginals();
    assertThat(found.variables()).containsExactly("1", "2", "3", "4", "5", "6", "7", "8", "9");
    assertThat(found.probability("9", "1").value()).isCloseTo(256.0 / 511, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising graph=torus:4x4 beta=0.6 field=0.3 sampler=cftp",
        "model=ising graph=torus:4x4 beta=0.2 field=0.3 sampler=glauber",
        "model=potts states=3 graph=petersen beta=0.8 field=-0.5 sampler=random-cluster",
        "model=matchings graph=grid:3x4 method=mini-bucket mini-bucket.max-entries=4",
        "model=independent-sets graph=grid:4x4 beta=-0.5 method=bracket",
        "model=colorings states=4 graph=petersen method=mini-bucket mini-bucket.max-entries=16"
      })
  void provenEndsHoldTheExactMarginals(String settings) {
    Marginals sampled = Runs.of(settings + " confidence=0.9999 tolerance=0.04").marginals();
    List<Mean> exact = all(Runs.of(settings + " method=exact sampler=auto").marginals());
    assertThat(sampled.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(sampled.converged()).isTrue();
    assertThat(all(sampled))
        .zipSatisfy(
            exact,
            (mean, truth) -> {
              assertThat(truth.value()).isBetween(mean.provenLow(), mean.provenHigh());
              assertThat(
                      Math.max(mean.provenHigh() - mean.value(), mean.value() - mean.provenLow()))
                  .isLessThanOrEqualTo(0.04);
            });
  }

  @Test
  void sitesThatMeetNoOtherGetTheirMarginalFromDrawsToo() {
    Model model = Models.independentSets(Graph.of(3, new int[] {0}, new int[] {1}));
    Mean alone =
        Runs.of("beta=1 method=mini-bucket confidence=0.9999")
            .model(model)
            .marginals()
            .probability("2", "1");
    assertThat(1 / (1 + Math.E)).isBetween(alone.provenLow(), alone.provenHigh());
  }

  @Test
  void withNoProofTheEndsAreTheRangeAndAProofCanBeRequired() {
    Partita run =
        Runs.of(
            "model=ising graph=torus:4x4 beta=0.6 field=0.3 sampler=eager-metropolis tolerance=0.05");
    Marginals found = run.marginals();
    assertThat(found.guarantee()).isEqualTo(Guarantee.UNPROVEN);
    assertThat(all(found))
        .allMatch(mean -> mean.provenLow() == 0 && mean.provenHigh() == 1 && mean.stdError() > 0);
    assertThatThrownBy(run.set("require-proof", true)::marginals)
        .hasMessageContaining("A proof is required");
  }

  @Test
  void spinsAreNamedAsTheConventionNamesThemAndSymmetryIsExactAtAnySize() {
    Marginals found =
        Runs.of("model=ising graph=torus:60x60 convention=physics beta=0.44").marginals();
    assertThat(found.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(found.of("7")).containsOnlyKeys("-1", "1");
    assertThat(found.probability("7", "-1").value()).isEqualTo(0.5);
  }

  private static Partita stoppedAfter(Partita run, int reports) {
    return run.listener(Runs.stoppingAfter(reports));
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"sampler=cftp", "method=mini-bucket"})
  void aStoppedRunResumesToTheSameDigitsOnAnyThreads(String choice) {
    Partita run = Runs.of("model=independent-sets graph=grid:5x5 tolerance=0.004 " + choice);
    Partita saved = run.set("checkpoint", folder.resolve("saved"));
    Marginals early = stoppedAfter(saved, 5).marginals();
    assertThat(early.converged()).isFalse();
    assertThat(early.warnings()).anyMatch(warning -> warning.contains("stopped"));
    List<Mean> whole = all(run.threads(1).marginals());
    assertThat(all(saved.threads(3).marginals())).isEqualTo(whole);
    assertThat(all(saved.tolerance(0.1).marginals())).isEqualTo(whole);
    assertThatThrownBy(saved::observables).hasMessageContaining("differs in command");
    assertThatThrownBy(saved::estimate).hasMessageContaining("differs in command");
  }

  @Test
  void theMeanOfAnyFunctionTakesOneCall() {
    Partita run = Runs.of("model=ising graph=cycle:40 beta=1 confidence=0.9999 tolerance=0.05");
    Expectation agreement = run.mean(state -> state[0] == state[1] ? 3 : -1, -1, 3);
    assertThat(agreement.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(4 / (1 + Math.exp(-1)) - 1).isBetween(agreement.provenLow(), agreement.provenHigh());
    assertThat(agreement.provenHigh() - agreement.provenLow()).isLessThanOrEqualTo(0.1);
    Expectation listed = run.graph("cycle:3").mean(state -> state[0] + state[1], 0, 2);
    assertThat(listed.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(listed.value()).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.5, -0.1, Double.NaN})
  void aValueOutsideTheDeclaredRangeIsAnError(double value) {
    Partita run = Runs.of("model=ising graph=cycle:40 beta=1");
    assertThatThrownBy(() -> run.mean(state -> state[0] == 1 ? value : 0, 0, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("outside its declared range");
  }

  /** The two entries have the same logarithm as doubles, and the truth is 0.500212. */
  @Test
  void sampledEndsAllowForRoundingInTheInput() throws IOException {
    Partita run =
        network("close.uai", "MARKOV 1 2 1 1 0 2 9.999999999999239e+299 1.00000000000003e+300")
            .beta(8e9);
    Marginals found =
        run.sampler("cftp").tolerance(0.004).set("proof.max-work", "0.02s").marginals();
    Mean mean = found.probability("0", "1");
    assertThat(0.500212).isBetween(mean.provenLow(), mean.provenHigh());
    assertThat(mean.provenHigh() - mean.provenLow()).isGreaterThan(0.01);
    assertThat(found.converged()).isFalse();
  }
}
