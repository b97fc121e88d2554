package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Runs;
import org.partita.internal.config.Configuration;

class PathUriTest {
  private static final String RUN = "estimate --model ising --graph cycle:4 --beta 0.3";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "--checkpoint, hdfs:///saved",
    "--checkpoint, dbfs:/saved",
    "--checkpoint, file://relative/saved",
    "--report, s3a://bucket/report.html",
    "--fields, hdfs:///fields.txt"
  })
  void aUriOfOtherStorageIsRefused(String option, String uri) {
    Runs.Output output = Runs.cli(RUN, option, uri);
    assertThat(output.status()).isEqualTo(Cli.BAD_INPUT);
    assertThat(output.err()).contains(option + " must be a path on this machine", uri);
  }

  @Test
  void aCheckpointGoesWhereItsFileUriSays() {
    Path saved = folder.resolve("my run");
    assertThat(Runs.cli(RUN, "--checkpoint", saved.toUri()).status()).isZero();
    assertThat(saved.resolve("journal")).isRegularFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file:/a b/c+d", "file:///a%20b/c+d", "FILE://localhost/a b/c+d"})
  void everySpellingOfAFileUriIsRead(String uri) {
    assertThat(Configuration.defaults().with("checkpoint", uri, "").path("checkpoint"))
        .contains(Path.of("/a b/c+d"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"C:/saved", "./hdfs:/saved", "run-12:30"})
  void aColonAloneMakesNoUri(String name) {
    assertThat(Configuration.defaults().with("checkpoint", name, "").path("checkpoint"))
        .contains(Path.of(name));
  }
}
