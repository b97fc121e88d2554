package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Runs;

/** The packaged jar, killed and starved of disk for real. */
@Timeout(400)
class CrashIT {
  private static final int KILLS = 20;

  @TempDir Path folder;

  private Process start(String options, String... prefix) throws IOException {
    Stream<String> jar =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:-UsePerfData",
            "-jar",
            Runs.ROOT.resolve("app/target/partita.jar").toString());
    return new ProcessBuilder(
            Stream.of(
                    Arrays.stream(prefix),
                    jar,
                    Splitter.on(' ')
                        .splitToStream("estimate --json --seed 9 --model ising " + options))
                .flatMap(words -> words)
                .toList())
        .directory(folder.toFile())
        .start();
  }

  private static String text(InputStream stream) throws IOException {
    return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
  }

  private Config finish(String options) throws IOException {
    return ConfigFactory.parseString(text(start(options).getInputStream())).withoutPath("seconds");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--graph torus:16x16 --beta 0.88 --method bracket --epsilon 0.015",
        "--graph torus:8x8 --beta 0.4 --method paired-product --epsilon 0.025",
        "--graph torus:10x10 --beta 0.7 --method mini-bucket --set mini-bucket.max-entries=64 --epsilon 0.0012"
      })
  void twentyKillsChangeNoDigit(String options) throws IOException, InterruptedException {
    Config uninterrupted = finish(options + " --checkpoint whole");
    long size = Files.size(folder.resolve("whole/journal"));
    File journal = folder.resolve("killed/journal").toFile();
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    for (long moment : random.longs(KILLS, 0, size * 4 / 5).sorted().toArray()) {
      Process run = start(options + " --checkpoint killed");
      long before = journal.length();
      while (run.isAlive() && journal.length() <= Math.max(moment, before)) {
        Thread.sleep(1);
      }
      Thread.sleep(random.nextInt(10));
      assertThat(run.destroyForcibly().waitFor())
          .as("the status of a killed process")
          .isEqualTo(137);
    }
    assertThat(finish(options + " --checkpoint killed")).isEqualTo(uninterrupted);
    assertThat(journal.toPath()).hasSameBinaryContentAs(folder.resolve("whole/journal"));
  }

  @Test
  void aHeapThatIsTooSmallForTheTablesNamesTheKeyToLower()
      throws IOException, InterruptedException {
    Process small =
        start(
            "--graph torus:8x8x8 --beta 0.6 --method mini-bucket --epsilon 0.001 --require-proof",
            "env",
            "JAVA_TOOL_OPTIONS=-Xmx100m");
    assertThat(text(small.getErrorStream()))
        .contains("Lower mini-bucket.max-entries")
        .doesNotContain("\tat ");
    assertThat(small.waitFor()).isEqualTo(3);
  }

  /** The second run is long enough for the bracket to try an exact sum. */
  @ParameterizedTest
  @ValueSource(strings = {"--beta 0.05 --epsilon 1", "--beta 0.4 --time-limit 40s"})
  void aLatticeWhoseTablesExceedTheHeapIsSampledWithoutThem(String options)
      throws IOException, InterruptedException {
    Process small = start("--graph torus:316x316 " + options, "env", "JAVA_TOOL_OPTIONS=-Xmx64m");
    assertThat(text(small.getInputStream())).contains("\"proven\"");
    assertThat(small.waitFor()).isZero();
  }

  @Test
  void aFullDiskLosesNothing() throws IOException, InterruptedException {
    String options = "--graph torus:8x8 --beta 0.88 --method bracket";
    Process starved =
        start(options + " --checkpoint saved", "bash", "-c", "ulimit -f 50; exec \"$@\"", "bash");
    assertThat(text(starved.getErrorStream()))
        .contains("saved/journal cannot be written", "is safe");
    assertThat(starved.waitFor()).isEqualTo(3);
    assertThat(finish(options + " --checkpoint saved")).isEqualTo(finish(options));
  }

  @Test
  void aSecondProcessIsRefusedAndASignalEndsTheFirstWithAnInterval()
      throws IOException, InterruptedException {
    String options = "--graph torus:16x16 --beta 0.88 --epsilon 0.0005 --checkpoint saved";
    Process first = start(options);
    try {
      while (first.isAlive() && folder.resolve("saved/journal").toFile().length() < 50_000) {
        Thread.sleep(10);
      }
      assertThat(text(start(options).getErrorStream())).contains("in use by another run");
      first.toHandle().destroy();
      Config result = ConfigFactory.parseString(text(first.getInputStream()));
      assertThat(
              List.of(
                  first.waitFor(), result.getBoolean("converged"), result.getString("guarantee")))
          .containsExactly(0, false, "proven");
    } finally {
      first.destroyForcibly();
    }
  }
}
