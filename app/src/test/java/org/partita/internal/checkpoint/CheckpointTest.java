package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Partita;
import org.partita.Runs;
import org.partita.api.BadInputException;
import org.partita.api.Estimate;

class CheckpointTest {
  private static final String BRACKET =
      "model=ising graph=torus:4x4 beta=0.88 method=bracket epsilon=0.2";
  private static final String PRODUCT =
      "model=ising graph=torus:4x4 beta=0.3 method=paired-product epsilon=0.3";

  @TempDir Path folder;

  private Partita saved(String settings) {
    return Runs.of(settings).set("checkpoint", folder);
  }

  private Path journal() {
    return folder.resolve("journal");
  }

  /** A killed run leaves some prefix of the journal, so every prefix must lead to the same end. */
  @ParameterizedTest
  @ValueSource(strings = {BRACKET, PRODUCT, PRODUCT + " method=tpa"})
  void resumesFromAnyPrefixToTheSameDigitsAndTheSameFile(String settings) throws IOException {
    List<Double> plain = Runs.digits(Runs.of(settings).estimate());
    assertThat(Runs.digits(saved(settings).estimate())).isEqualTo(plain);
    byte[] whole = Files.readAllBytes(journal());
    for (int length :
        IntStream.concat(
                IntStream.of(0, 7, 21, 60, whole.length - 1, whole.length),
                RandomSource.SPLIT_MIX_64.create(1L).ints(20, 0, whole.length))
            .toArray()) {
      Files.write(journal(), Arrays.copyOf(whole, length));
      assertThat(Runs.digits(saved(settings).set("threads", 3).estimate())).isEqualTo(plain);
      assertThat(journal()).hasBinaryContent(whole);
    }
  }

  @Test
  void theSeedAndTheAutomaticChoicesComeFromTheCheckpoint() {
    String run = "estimate --json --model ising --graph torus:4x4 --beta 0.3 ";
    Config first = Runs.cli(run + "--time-limit 1h --checkpoint", folder).json();
    assertThat(Runs.cli(run + "--checkpoint", folder).json().withoutPath("seconds"))
        .isEqualTo(first.withoutPath("seconds"));
  }

  @Test
  void aBracketContinuesToASmallerEpsilonOnTopOfItsWork() throws IOException {
    Estimate coarse = saved(BRACKET).estimate();
    String before = Files.readString(journal());
    Estimate fine = saved(BRACKET).epsilon(0.05).estimate();
    assertThat(fine.converged()).isTrue();
    assertThat(fine.lnZHigh() - fine.lnZLow()).isLessThan(2 * Math.log(1.05));
    assertThat(Files.readString(journal())).startsWith(before);
    assertThat(Runs.digits(saved(BRACKET).epsilon(0.05).estimate())).isEqualTo(Runs.digits(fine));
    Estimate looser = saved(BRACKET).estimate();
    assertThat(List.of(looser.lnZLow(), looser.lnZHigh()))
        .containsExactly(fine.lnZLow(), fine.lnZHigh());
    assertThat(fine.lnZLow()).isGreaterThan(coarse.lnZLow());
  }

  /**
   * A loose run ends in the pilot, while two anchors still compete. Each interval misses with
   * chance 1e-5 at most.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bracket.draws-only=true",
        "sampler=swendsen-wang",
        "sampler=glauber",
        "bracket.group-size=32"
      })
  @Tag("slow")
  void anyOrderOfEpsilonsKeepsTheGuarantee(String settings) {
    Partita run =
        Runs.of(
            "model=ising graph=cycle:11 beta=0.8 method=bracket confidence=0.99999 " + settings);
    double truth = run.exact().lnZ();
    for (double first : new double[] {1e6, 200, 10, 3}) {
      for (double epsilon : new double[] {first, 0.5, first, 2}) {
        Estimate estimate =
            run.set("checkpoint", folder.resolve("from" + first)).epsilon(epsilon).estimate();
        assertThat(truth)
            .as("%s after %s", epsilon, first)
            .isBetween(estimate.lnZLow(), estimate.lnZHigh());
        assertThat(estimate.converged()).isTrue();
      }
    }
  }

  private void assertRefusedUntouched(Partita run, String message) throws IOException {
    byte[] before = Files.readAllBytes(journal());
    assertThatThrownBy(run::estimate)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(journal()).hasBinaryContent(before);
    assertThat(folder.toFile().list()).containsExactly("journal");
  }

  @ParameterizedTest
  @CsvSource({
    "beta=0.31, differs in beta",
    "graph=grid:4x4, differs in model",
    "seed=2, differs in seed",
    "confidence=0.9, differs in confidence",
    "epsilon=0.2, only the bracket",
    "epsilon=0.4, only the bracket"
  })
  void aDifferentProblemIsRefused(String change, String message) throws IOException {
    saved(PRODUCT).estimate();
    assertRefusedUntouched(saved(PRODUCT + " " + change), message);
  }

  @ParameterizedTest
  @CsvSource({
    "checkpoint 2, checkpoint 3, newer checkpoint format 3",
    "partita-, other-, not a Partita checkpoint",
    "'tpa.run.0.batch.0', 'tpa', 'line 5: the checkpoint is damaged'",
    "'(?m)^.*products.run.0.batch.1.of.*\\n', '', is due"
  })
  void damageIsRefused(String pattern, String replacement, String message) throws IOException {
    saved(PRODUCT + " sampler=glauber").estimate();
    Files.writeString(journal(), Files.readString(journal()).replaceFirst(pattern, replacement));
    assertRefusedUntouched(saved(PRODUCT + " sampler=glauber"), message);
  }

  @Test
  void aSecondRunInTheFolderIsRefused() {
    List<String> errors = new ArrayList<>();
    saved(BRACKET)
        .listener(
            progress ->
                errors.add(
                    Runs.cli("estimate --model ising --graph cycle:3 --beta 1 --checkpoint", folder)
                        .err()))
        .estimate();
    assertThat(errors).isNotEmpty().allMatch(error -> error.contains("in use by another run"));
  }

  /**
   * Each fixture is the first part of a run, written by the first release. Never regenerate them:
   * users hold files like these.
   */
  @ParameterizedTest
  @CsvSource({
    "bracket, " + BRACKET + " epsilon=0.6",
    "paired-product, " + PRODUCT + " epsilon=0.6"
  })
  void formatOneStillOpensAndItsWorkIsUsed(String name, String settings) throws IOException {
    try (InputStream fixture = CheckpointTest.class.getResourceAsStream("format-1-" + name)) {
      Files.copy(fixture, journal());
    }
    String stored = Files.readString(journal());
    Estimate estimate = saved(settings).estimate();
    assertThat(estimate.converged() && estimate.contains(Runs.of(settings).exact().lnZ())).isTrue();
    assertThat(folder.resolve("journal.format-1")).hasContent(stored);
    assertThat(Files.readString(journal())).startsWith("partita-checkpoint 2\n");
    assertThat(Runs.digits(saved(settings).estimate())).isEqualTo(Runs.digits(estimate));
  }

  /** Rewrites a stopped run as if another version had planned its rounds. */
  private void stampAnotherVersion() throws IOException {
    restamp("version=\\S+", "version=0.1.9");
  }

  private void restamp(String field, String replacement) throws IOException {
    List<String> records = new ArrayList<>();
    Journal.open(folder, format -> records::add).close();
    Files.delete(journal());
    try (Journal rewritten = Journal.open(folder, format -> record -> {})) {
      rewritten.append(
          records.stream().map(record -> record.replaceFirst(field, replacement)).toList());
    }
  }

  /** The intervals miss with chance 1e-5 at most. */
  @ParameterizedTest
  @CsvSource({"version=\\S+, version=0.1.9", "streams=\\S+, streams=0", "' streams=\\S+', ''"})
  void tasksInFlightUnderAnotherBuildAreABreakAndTheWeightsStay(String field, String stamp)
      throws IOException {
    Partita run = saved(BRACKET + " confidence=0.99999");
    Estimate unbroken = run.estimate();
    List<String> lines = Files.readAllLines(journal());
    int lastRound =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).contains(" round ") && lines.get(i).contains("goal=PROOF"))
            .max()
            .orElseThrow();
    Files.write(journal(), lines.subList(0, lastRound + 1));
    restamp(field, stamp);
    String before = Files.readString(journal());
    Estimate broken = run.estimate();
    assertThat(Files.readString(journal())).startsWith(before).containsOnlyOnce(" break ");
    assertThat(broken.converged() && broken.contains(Runs.of(BRACKET).exact().lnZ())).isTrue();
    assertThat(broken.lnZLow()).isNotEqualTo(unbroken.lnZLow());
    assertThat(Runs.digits(run.estimate())).isEqualTo(Runs.digits(broken));
  }

  @Test
  void aRunThatEndedByItsOwnRuleHasNoBreakUnderAnotherVersion() throws IOException {
    saved(BRACKET).estimate();
    stampAnotherVersion();
    assertThat(saved(BRACKET).epsilon(0.1).estimate().converged()).isTrue();
    assertThat(Files.readString(journal())).doesNotContain(" break ");
  }
}
