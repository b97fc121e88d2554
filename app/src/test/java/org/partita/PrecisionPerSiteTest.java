package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.BadInputException;
import org.partita.api.Estimate;
import org.partita.internal.config.Configuration;

class PrecisionPerSiteTest {
  private static final String RING = " --model ising --graph cycle:10 --beta 0.5 --seed 1 ";

  @TempDir Path folder;

  private Path runFile(String text) throws IOException {
    return Files.writeString(folder.resolve("run.conf"), text);
  }

  private static double epsilon(String options, Path runFile) {
    return Runs.cli("estimate --json" + RING + options, runFile).json().getDouble("epsilon");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bracket", "mini-bucket", "paired-product", "tpa"})
  void theEndsAreWithinThePrecisionTimesTheSites(String method) {
    Answer answer =
        Runs.of("model=ising graph=torus:4x4 beta=0.3")
            .method(method)
            .precisionPerSite(0.02)
            .answer();
    Estimate estimate = answer.estimate();

    assertThat(estimate.converged()).isTrue();
    assertThat(estimate.question().epsilon()).isEqualTo(Math.expm1(0.32));
    assertThat(estimate.lnZHigh() - estimate.lnZ()).isLessThan(0.32 + 1e-9);
    assertThat(estimate.lnZ() - estimate.lnZLow()).isLessThan(0.32 + 1e-9);
    assertThat(answer.lnZPerSite()).isEqualTo(estimate.lnZ() / 16);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "bracket", "mini-bucket", "paired-product", "tpa"})
  void theToleranceMayBeTooLargeToExponentiate(String method) {
    String run = "estimate" + RING + "--precision-per-site 100 --method " + method;
    Config json = Runs.cli(run + " --json").json();

    assertThat(json.getBoolean("converged")).isTrue();
    assertThat(json.getBoolean("hasEstimate")).isTrue();
    assertThat(json.getString("epsilon")).isEqualTo("Infinity");
    assertThat(json.getDouble("precisionPerSite")).isEqualTo(100);
    assertThat(json.getDouble("lnZPerSite")).isEqualTo(json.getDouble("lnZ") / 10);
  }

  @Test
  void theTextSpeaksOfTheToleranceAndNotOfAFactor() {
    String run =
        "estimate --model ising --graph cycle:10 --method bracket --precision-per-site 100";
    for (String betas : new String[] {" --beta 0.5", " --betas 0.2,0.5"}) {
      assertThat(
              Runs.cli(run + " --sampler glauber --seed 1" + betas).out().replaceAll("\\s+", " "))
          .contains("within 1000, which is 100 per site")
          .doesNotContain("a factor");
    }
  }

  @Test
  void bothInOnePlaceAreAnError() throws IOException {
    for (Runs.Output output :
        new Runs.Output[] {
          Runs.cli("estimate --epsilon 0.1 --precision-per-site 0.1" + RING),
          Runs.cli("estimate" + RING, runFile("epsilon = 0.1\nprecision-per-site = 0.1"))
        }) {
      assertThat(output.status()).isEqualTo(2);
      assertThat(output.err()).contains("precision-per-site", "together with 'epsilon'");
    }
    assertThatThrownBy(
            Runs.of("model=matchings graph=petersen").epsilon(1).precisionPerSite(1)::answer)
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aLaterPlaceOverridesTheOtherKey() throws IOException {
    assertThat(epsilon("--precision-per-site 0.1", runFile("epsilon = 0.3")))
        .isCloseTo(Math.E - 1, within(1e-12));
    Path perSite = runFile("precision-per-site = 0.1");
    assertThat(epsilon("--epsilon 0.3", perSite)).isEqualTo(0.3);
    assertThat(
            Runs.of("model=matchings graph=cycle:10 epsilon=0.3")
                .read(perSite)
                .plan()
                .question()
                .epsilon())
        .isCloseTo(Math.E - 1, within(1e-12));
  }

  @Test
  void aRunFileThatHasTheKeyAsItsOwnHelperKeepsItsMeaning() throws IOException {
    assertThat(epsilon("", runFile("precision-per-site = 0.3\nepsilon = ${precision-per-site}")))
        .isEqualTo(0.3);
    assertThat(epsilon("", runFile("precision-per-site.a = 2\nepsilon = ${precision-per-site.a}")))
        .isEqualTo(2);
  }

  @Test
  void aReportsRunFileRepeatsThePrecision() throws IOException {
    String rendered = Configuration.defaults().with("precision-per-site", "0.1", "").render();
    assertThat(epsilon("", runFile(rendered))).isCloseTo(Math.E - 1, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "nan", "inf", "1e300", "1e-9", "fine"})
  void aBadValueIsRefusedByName(String value) {
    Runs.Output output = Runs.cli("estimate" + RING + "--precision-per-site=" + value);
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("--precision-per-site");
  }
}
