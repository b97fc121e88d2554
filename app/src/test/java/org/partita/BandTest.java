package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.models.Models;

/**
 * Bands against the exact solver. A single seeded band is asked for a confidence of 0.9999, which
 * is its false-alarm rate's complement.
 */
class BandTest {
  /** A loop of four variables whose tables have zeros. */
  private static final String WITH_ZEROS =
      """
      MARKOV 4 2 3 2 3 4 2 0 1 2 1 2 2 2 3 2 3 0
      6 1 0 2 0.5 3 0
      6 2 1 0 0.3 1 4
      6 0 1 2 3 0 0.7
      6 1 2 0.2 0 3 1
      """;

  @TempDir Path folder;

  private Partita run(String settings) throws IOException {
    return settings.contains("model=")
        ? Runs.of(settings)
        : Runs.of("model=markov-network " + settings)
            .file(Files.writeString(folder.resolve("zeros.uai"), WITH_ZEROS));
  }

  private static double[] truths(Partita run) {
    return run.method("exact").answer().band().stream()
        .mapToDouble(row -> row.estimate().lnZ())
        .toArray();
  }

  private static boolean holds(List<Answer> rows, double[] truths) {
    return IntStream.range(0, truths.length)
        .allMatch(
            row ->
                rows.get(row).provenLow() <= truths[row]
                    && truths[row] <= rows.get(row).provenHigh());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising graph=torus:4x4 betas=-0.4,1.5,0,0.3,inf,0.9 method=bracket sampler=auto proof.max-work=0",
        "model=ising graph=torus:4x4 betas=0.2:0.8:4 from-beta=0.5 method=bracket",
        "model=ising graph=cycle:7 betas=-0.5:0.5:4 bracket.draws-only=true",
        "model=potts states=3 graph=torus:3x3 betas=-2:2:5 method=mini-bucket mini-bucket.max-entries=27",
        "model=matchings graph=grid:3x3 betas=-1:2:4 method=bracket proof.max-work=0",
        "model=spectrum file=lower-bound:4,4 betas=0.1:1:4 method=bracket",
        "betas=-1,0,0.5,2 method=bracket",
        "betas=0.5,1,2 sampler=elimination"
      })
  void everySourceGivesAProvenBand(String settings) throws IOException {
    Partita run = run(settings).confidence(0.9999).epsilon(0.2);
    Answer answer = run.answer();

    assertThat(answer.estimate().guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(answer.estimate().converged()).isTrue();
    assertThat(holds(answer.band(), truths(run))).isTrue();
    assertThat(answer.estimate().lnZ())
        .isEqualTo(answer.band().get(answer.band().size() - 1).estimate().lnZ());
  }

  @Test
  void anExactBandHasTheValuesOfSeparateRuns() throws IOException {
    double[] betas = {2, -1.5, 0, 0.25};
    double[] band = truths(run("").betas(betas));

    for (int row = 0; row < betas.length; row++) {
      assertThat(band[row]).isCloseTo(run("").beta(betas[row]).exact().lnZ(), within(1e-12));
    }
  }

  @Test
  void eachRowHasItsOwnGuarantee() {
    Answer answer =
        Runs.of("model=ising graph=complete:12 betas=-3,0,0.05 sampler=glauber epsilon=0.5")
            .answer();

    assertThat(answer.band())
        .extracting(row -> row.estimate().guarantee())
        .containsExactly(Guarantee.UNPROVEN, Guarantee.EXACT, Guarantee.PROVEN);
    assertThat(answer.estimate().guarantee()).isEqualTo(Guarantee.UNPROVEN);
  }

  @Test
  void aStoppedBandResumesToTheSameDigits() {
    Partita run =
        Runs.of(
            "model=ising graph=torus:4x4 betas=-0.3:1.5:5 method=bracket proof.max-work=0 epsilon=0.2");
    Partita saved = run.set("checkpoint", folder);
    Answer stopped = saved.listener(Runs.stoppingAfter(9)).answer();

    assertThat(stopped.estimate().converged()).isFalse();
    assertThat(stopped.band()).hasSize(5).allMatch(row -> Double.isFinite(row.provenHigh()));
    assertThat(digits(saved.threads(3).answer())).isEqualTo(digits(run.answer()));
    assertThatThrownBy(saved.betas(0.1, 0.2)::answer).hasMessageContaining("differs in betas");
  }

  /**
   * The tiny weight rules out the cold anchor at the first epsilon, so the second run groups the
   * rows differently.
   */
  @Test
  void rowsKeepTheirOwnWeightsWhenAnotherEpsilonRegroupsThem() {
    Graph torus = Models.graph("torus:4x4");
    Graph graph =
        Graph.of(
            17,
            IntStream.rangeClosed(0, 32).map(e -> e < 32 ? torus.from(e) : 0).toArray(),
            IntStream.rangeClosed(0, 32).map(e -> e < 32 ? torus.to(e) : 16).toArray(),
            IntStream.rangeClosed(0, 32).mapToDouble(e -> e < 32 ? 1 : 2e-5).toArray());
    Partita run =
        Runs.of("betas=0.5,3 method=bracket sampler=random-cluster confidence=0.9999")
            .model(Models.ising(graph));
    run.set("checkpoint", folder).epsilon(1e-4).listener(Runs.stoppingAfter(1)).answer();

    assertThat(holds(run.set("checkpoint", folder).answer().band(), truths(run))).isTrue();
  }

  private static List<List<Double>> digits(Answer answer) {
    return answer.band().stream().map(row -> Runs.digits(row.estimate())).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--betas 0.1:1|three finite numbers", "--betas 0:inf:3|three finite numbers",
            "--betas 0:1:1|from 2 to 1000", "--betas 0:1:2.5|from 2 to 1000",
        "--betas 0:1:1001|from 2 to 1000", "--betas 1:1:2|1 more than once",
            "--betas 0,0.5,-0|0 more than once", "--betas 1,,2|'' is no number",
        "--betas 1,2 --beta 1|together with 'beta'", "--betas 1,2 --method tpa|one beta at a time"
      })
  void aBadBandGetsAClearError(String options, String message) {
    Runs.Output output = Runs.cli("estimate --model ising --graph cycle:4 " + options);

    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("betas", message);
  }

  @Test
  void theCommandLineShowsTheBandAsTextJsonAndCsv() throws IOException {
    String command =
        "estimate --model ising --graph torus:4x4 --betas 0.1:0.3:3 --method bracket --sampler glauber --seed 1 --epsilon 0.5";
    Path curve = folder.resolve("curve.csv");
    List<? extends Config> rows =
        Runs.cli(command + " --json --curve", curve).json().getConfigList("band");
    List<String> lines = Files.readAllLines(curve);

    assertThat(rows).extracting(row -> row.getDouble("beta")).containsExactly(0.1, 0.2, 0.3);
    assertThat(lines.get(0))
        .startsWith("beta,lnZEstimate,")
        .endsWith(",entropyStdError,lnZLow,lnZHigh,provenLow,provenHigh,guarantee");
    assertThat(lines)
        .filteredOn(line -> line.endsWith(",proven"))
        .hasSize(3)
        .last()
        .asString()
        .startsWith("0.3,")
        .contains("," + rows.get(2).getDouble("provenLow") + ",");
    assertThat(Runs.cli(command).out()).containsPattern("(?m)^ 0.2 +8\\.\\d+ +\\[.*] +proven$");
  }

  @Test
  @Tag("slow")
  void aBandAcrossTheTransitionHoldsKaufmansValues() {
    Answer answer =
        Runs.of("model=ising graph=torus:32x32 betas=0.1:1.3:25 confidence=0.999").answer();

    assertThat(answer.estimate().converged()).isTrue();
    assertThat(answer.band())
        .hasSize(25)
        .allMatch(
            row ->
                row.estimate().guarantee() == Guarantee.PROVEN
                    && row.estimate().contains(Kaufman.lnZ(32, row.estimate().question().beta())));
  }

  /**
   * The p-value of a one-sided binomial test that all rows hold together in half the runs or more.
   */
  private static double pValue(int runs, IntPredicate holds) {
    long misses = IntStream.range(0, runs).parallel().filter(holds.negate()).count();
    return 1 - new BinomialDistribution(runs, 0.5).cumulativeProbability((int) misses - 1);
  }

  /** Each case has a false-alarm rate of 0.001. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising graph=torus:3x3 betas=-0.4:1.6:7 proof.max-work=0",
            "model=independent-sets graph=cycle:5 betas=-1:2:5 proof.max-work=0",
        "betas=0.3:2:5 sampler=elimination",
            "betas=-1:2:6 method=mini-bucket mini-bucket.max-entries=4"
      })
  @Tag("slow")
  void allRowsHoldTogetherAsOftenAsStated(String settings) throws IOException {
    Partita run = run("method=bracket " + settings).confidence(0.5).epsilon(0.3).threads(1);
    double[] truths = truths(run);

    assertThat(pValue(250, seed -> holds(run.seed(seed).answer().band(), truths)))
        .isGreaterThan(0.001);
  }

  /**
   * Mini-buckets serve each row by itself, so separate runs at the band's confidence are just a
   * band with no union bound.
   */
  @Test
  @Tag("slow")
  void theTestCatchesABandWithNoUnionBound() throws IOException {
    Partita single =
        run("model=ising graph=complete:4 method=mini-bucket mini-bucket.max-entries=4")
            .confidence(0.5)
            .epsilon(0.02)
            .threads(1);
    double[] betas = IntStream.range(0, 40).mapToDouble(row -> -0.5 - row / 400.0).toArray();
    double[] truths = truths(single.betas(betas));
    IntFunction<List<Answer>> separately =
        seed ->
            IntStream.range(0, betas.length)
                .mapToObj(row -> single.beta(betas[row]).seed(100L * seed + row).answer())
                .toList();

    assertThat(pValue(30, seed -> holds(single.betas(betas).seed(seed).answer().band(), truths)))
        .isGreaterThan(0.001);
    assertThat(pValue(30, seed -> holds(separately.apply(seed), truths))).isLessThan(0.001);
  }
}
