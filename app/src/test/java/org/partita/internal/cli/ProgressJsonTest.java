package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Runs;
import org.partita.api.Progress;
import org.partita.internal.config.Configuration;

class ProgressJsonTest {
  private static final String ISING = " --model ising --graph cycle:6 --beta 0.3 --seed 1";

  private final StringWriter err = new StringWriter();
  private double now;
  private final ProgressJson progress = new ProgressJson(new PrintWriter(err), true, () -> now);

  @ParameterizedTest
  @ValueSource(strings = {"estimate", "plan", "exact", "sample", "spectrum"})
  void eachCommandReportsOnStandardErrorAlone(String command) {
    Runs.Output output = Runs.cli(command + " --quiet --progress json" + ISING);
    assertThat(output.status()).isZero();
    assertThat(output.out()).isNotEmpty().doesNotContain("phase");
    assertThat(output.err().lines())
        .isNotEmpty()
        .allSatisfy(
            line ->
                assertThat(new Runs.Output(0, line, "").json().root())
                    .containsOnlyKeys("phase", "seconds", "secondsLeft", "lnZLow", "lnZHigh"));
  }

  @Test
  void aRunsReportsAreThinnedAndUnknownValuesStayValidJson() {
    ProgressLine listener = new ProgressLine(new PrintWriter(err), true, () -> false, progress);
    listener.onProgress(new Progress("pilot", 1, Double.NaN, 1, Double.POSITIVE_INFINITY));
    now = 0.1;
    listener.onProgress(new Progress("too soon", 2, 1, 1, 3));
    now = 0.5;
    listener.onProgress(new Progress("bracket", 3, 4, 1.5, 2.5));
    assertThat(err.toString().replace('"', '\'').lines())
        .containsExactly(
            "{'phase':'pilot','seconds':0.0,'secondsLeft':null,'lnZLow':1.0,'lnZHigh':'Infinity'}",
            "{'phase':'bracket','seconds':0.5,'secondsLeft':4.0,'lnZLow':1.5,'lnZHigh':2.5}");
  }

  @Test
  void samplesPredictTheTimeLeftFromTheirRate() {
    now = 5;
    progress.sampled(10);
    now = 7;
    progress.sampled(10);
    assertThat(err.toString()).containsSubsequence("\"secondsLeft\":null", "\"secondsLeft\":16.0");
  }

  @Test
  void anUnknownStyleIsRefused() {
    Runs.Output output = Runs.cli("estimate --progress jsno" + ISING);
    assertThat(output.status()).isEqualTo(Cli.BAD_INPUT);
    assertThat(output.err()).contains("Did you mean 'json'?");
  }

  @Test
  void aReportsRunFileLeavesItOut() {
    assertThat(Configuration.defaults().with("progress", "json", "").render())
        .doesNotContain("progress");
  }
}
