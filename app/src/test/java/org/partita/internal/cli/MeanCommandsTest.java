package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Runs;

class MeanCommandsTest {
  @TempDir Path folder;

  private static double numberAfter(String start, Runs.Output output) {
    String line =
        output.out().lines().filter(text -> text.startsWith(start)).findFirst().orElseThrow();
    return Double.parseDouble(Splitter.on(',').splitToList(line.substring(start.length())).get(0));
  }

  @Test
  void marginalsGoByTheNetworksNames() {
    Runs.Output output =
        Runs.cli("marginals --observe storm=yes", Runs.ROOT.resolve("examples/data/bell.bif"));
    assertThat(output.out().lines()).hasSize(11).contains("storm,yes,1.0,0.0,1.0,1.0");
    assertThat(numberAfter("bell,rings,", output))
        .isCloseTo(0.99 * 0.2 + 0.01 * 0.95, within(1e-12));
    assertThat(output.err()).startsWith("exact. ");
  }

  @Test
  void observablesTakeATemperatureOrManyBetas() {
    String ring = "observables --model independent-sets --graph cycle:4 ";
    Runs.Output many = Runs.cli(ring + "--betas 0,0.5 --output csv");
    assertThat(numberAfter("0.0,density,", many)).isCloseTo(2.0 / 7, within(1e-12));
    assertThat(numberAfter("0.5,density,", Runs.cli(ring + "--temperature 2 --output csv")))
        .isEqualTo(numberAfter("0.5,density,", many));
    assertThat(Runs.cli(ring).out()).contains("density  0.28571429", "guarantee  exact");
  }

  @Test
  void aRunFileForEstimateServesToo() throws IOException {
    Path run =
        Files.writeString(
            folder.resolve("run.conf"), "model = matchings\ngraph = \"cycle:4\"\nepsilon = 0.5\n");
    assertThat(Runs.cli("marginals", run).status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"marginals", "observables"})
  void theRunFileInAReportRepeatsTheRun(String command) throws IOException {
    Path report = folder.resolve("report.html");
    Runs.Output first =
        Runs.cli(
            command
                + " --model ising --graph torus:3x4 --beta 0.3 --method bracket --tolerance 0.1 --seed 5 --output csv --report",
            report);
    List<String> parts =
        Splitter.onPattern("<pre id=\"configuration\">|</pre>\\s*<footer>")
            .splitToList(Files.readString(report));
    Path run = Files.writeString(folder.resolve("run.conf"), parts.get(1).replace("&quot;", "\""));

    assertThat(first.err()).contains("proven: ", "The seed was 5.");
    assertThat(Runs.cli(command + " --output csv", run).out()).isEqualTo(first.out());
  }
}
