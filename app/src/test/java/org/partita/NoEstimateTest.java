package org.partita;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is shown when a run has found little. */
class NoEstimateTest {
  /** The limit has passed before the run begins. */
  private static final String STOPPED =
      "estimate --model ising --graph torus:6x6 --time-limit 1e-9";

  private static final String NONE_FOUND =
      "estimate --model colorings --graph complete:4 --states 3 --seed 1 --set proof.max-work=0";

  @TempDir Path folder;

  @Test
  void aStoppedRunShowsItsEndsAlone() throws IOException {
    assertEndsAlone(STOPPED + " --beta 0.6");
  }

  @Test
  @Tag("slow")
  void soDoesARunThatFindsNoState() throws IOException {
    assertEndsAlone(NONE_FOUND);
  }

  private void assertEndsAlone(String run) throws IOException {
    Path report = folder.resolve("report.html");
    assertThat(Runs.cli(run + " --report", report).out())
        .contains("ln Z       no estimate; it lies in [")
        .doesNotContain("log10");
    assertThat(Files.readString(report))
        .contains("ln Z has no estimate")
        .doesNotContain("(log10 =");

    Config json = Runs.cli(run + " --json").json();
    assertThat(json.getBoolean("hasEstimate")).isFalse();
    assertThat(json.getBoolean("converged")).isFalse();
    assertThat(json.getDouble("lnZ")).isFinite();
    assertThat(json.getDouble("lnZHigh")).isEqualTo(json.getDouble("provenHigh"));
  }

  @Test
  void aRowOfABandHasNoNumberInTheTableOrTheCurve() throws IOException {
    Path curve = folder.resolve("curve.csv");
    String run = STOPPED + " --betas 0.3,0.6";
    assertThat(Runs.cli(run + " --curve", curve).out()).containsPattern("0.3 +no estimate +\\[");
    assertThat(Files.readAllLines(curve).get(1)).startsWith("0.3,,");
    assertThat(Runs.cli(run + " --json").json().getConfigList("band"))
        .hasSize(2)
        .noneMatch(row -> row.getBoolean("hasEstimate"));
  }

  @Test
  void aProofThatZIsZeroIsAnAnswer() {
    Answer none = Runs.of("model=colorings graph=complete:4 states=3").answer();
    assertThat(none.hasEstimate()).isTrue();
    assertThat(none.estimate().lnZ()).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bracket", "paired-product", "tpa"})
  void anUnprovenAnswerHasAProvenLowerEndToo(String method) {
    Answer answer =
        Runs.of("model=ising graph=torus:4x4 beta=0.5 epsilon=1 mixing.mode=fixed mixing.sweeps=5")
            .method(method)
            .answer();

    assertThat(answer.hasEstimate()).isTrue();
    assertThat(answer.provenLow()).isFinite().isLessThanOrEqualTo(answer.estimate().lnZLow());
    assertThat(answer.estimate().approach().lowerEndProven())
        .isEqualTo(answer.provenLow() == answer.estimate().lnZLow());
  }
}
