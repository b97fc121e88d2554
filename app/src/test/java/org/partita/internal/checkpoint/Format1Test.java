package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.partita.Runs;

/**
 * Journals that Partita 0.1 wrote, beside what it printed. Those that are finished here miss with
 * chance 0.001 each.
 */
class Format1Test {
  private static final Path FIXTURES =
      Runs.ROOT.resolve("app/src/test/resources/org/partita/internal/checkpoint/format-1");
  private static final double ROUNDING = 1e-9;

  @TempDir Path folder;

  record Case(Map<String, String> columns) {
    String text(String column) {
      return columns.get(column);
    }

    double number(String column) {
      return Double.parseDouble(text(column));
    }

    @Override
    public String toString() {
      return text("file");
    }
  }

  private static Stream<Case> cases(String state) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(FIXTURES.resolve("cases.tsv")).stream()
            .map(Splitter.on('\t')::splitToList)
            .toList();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                new Case(
                    IntStream.range(0, row.size())
                        .boxed()
                        .collect(Collectors.toMap(rows.get(0)::get, row::get))))
        .filter(one -> one.text("state").equals(state));
  }

  static Stream<Case> finished() throws IOException {
    return cases("finished");
  }

  static Stream<Case> timeLimited() throws IOException {
    return cases("time-limited");
  }

  private Path journal() {
    return folder.resolve("journal");
  }

  private byte[] install(Case one, double share) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(FIXTURES.resolve(one.text("file"))))) {
      byte[] whole = in.readAllBytes();
      byte[] kept = Arrays.copyOf(whole, (int) (share * whole.length));
      Files.write(journal(), kept);
      return kept;
    }
  }

  private Runs.Output open(Case one, String options) {
    return Runs.cli(
        "estimate --json",
        Splitter.on(' ')
            .omitEmptyStrings()
            .splitToStream(one.text("arguments") + " " + options + " --checkpoint " + folder)
            .map(
                word ->
                    word.equals("curve.csv")
                        ? folder.resolve(word)
                        : Files.exists(FIXTURES.resolve(word)) ? FIXTURES.resolve(word) : word)
            .toArray());
  }

  private static void assertNoWiderAndNothingSampled(Config result, Case one) {
    assertThat(result.getDouble("lnZLow")).isGreaterThan(one.number("lnZLow") - ROUNDING);
    assertThat(result.getDouble("lnZHigh")).isLessThan(one.number("lnZHigh") + ROUNDING);
    assertThat(Stream.of("guarantee", "method", "oracleCalls", "siteUpdates"))
        .allSatisfy(field -> assertThat(result.getString(field)).isEqualTo(one.text(field)));
  }

  private static void assertConvergedOnTheTruth(Config result, Case one) {
    assertThat(result.getBoolean("converged")).isTrue();
    assertThat(one.number("exactLnZ"))
        .isBetween(result.getDouble("lnZLow"), result.getDouble("lnZHigh"));
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aFinishedRunKeepsItsAnswerAndItsFolder(Case one) throws IOException {
    byte[] stored = install(one, 1);
    Config result = open(one, "").json();
    assertNoWiderAndNothingSampled(result, one);
    assertConvergedOnTheTruth(result, one);
    assertThat(journal()).hasBinaryContent(stored);
  }

  @ParameterizedTest
  @MethodSource("timeLimited")
  void aTimeLimitedRunGoesOnFromItsWork(Case one) throws IOException {
    install(one, 1);
    if (one.text("method").equals("bracket")) {
      assertNoWiderAndNothingSampled(open(one, "--time-limit 1e-9").json(), one);
    }
    Config result = open(one, "").json();
    assertConvergedOnTheTruth(result, one);
    if (!one.text("resumedLnZ").equals("-")) {
      assertThat(result.getDouble("lnZ")).isCloseTo(one.number("resumedLnZ"), within(ROUNDING));
    }
    assertThat(open(one, "").json().withoutPath("seconds"))
        .isEqualTo(result.withoutPath("seconds"));
  }

  /** A kill leaves the first part of a journal, with its last line torn. */
  @ParameterizedTest
  @MethodSource("finished")
  @Tag("slow")
  void aKilledRunFinishes(Case one) throws IOException {
    for (double share : new double[] {0.002, 0.3, 0.8}) {
      install(one, share);
      Config result = open(one, "").json();
      assertConvergedOnTheTruth(result, one);
      if (!one.text("method").equals("bracket") && share > 0.1) {
        assertThat(result.getDouble("lnZ")).isCloseTo(one.number("lnZ"), within(ROUNDING));
      }
    }
  }

  private static Case named(String name) throws IOException {
    return finished().filter(one -> one.text("file").startsWith(name)).findFirst().orElseThrow();
  }

  @Test
  void theCurveIsKept() throws IOException {
    install(named("curve"), 1);
    open(named("curve"), "");
    assertThat(numbers(folder.resolve("curve.csv")))
        .containsExactly(numbers(FIXTURES.resolve("curve.csv")), within(ROUNDING));
  }

  private static double[] numbers(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .skip(1)
        .flatMap(Splitter.on(',')::splitToStream)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"ferromagnet-bracket, 1", "bracket-restarted, 2"})
  void newWorkGetsWhatIsLeftOfTheShareForRestarts(String name, int mainEpochs) throws IOException {
    install(named(name), 1);
    assertConvergedOnTheTruth(open(named(name), "--epsilon 0.25").json(), named(name));
    Matcher delta = Pattern.compile("value.delta=(\\S+)").matcher(Files.readString(journal()));
    assertThat(delta.find()).isTrue();
    assertThat(Double.parseDouble(delta.group(1)))
        .isCloseTo(0.13 * 0.0009 / mainEpochs, within(1e-12));
  }

  @Test
  void aMigrationThatFailsLeavesTheFolderAsItWas() throws IOException {
    Case one = named("ferromagnet-bracket");
    byte[] stored = install(one, 0.8);
    Files.createDirectories(folder.resolve("journal.format-1/in-the-way"));
    assertThat(open(one, "").err()).contains("cannot be written");
    assertThat(journal()).hasBinaryContent(stored);
    assertThat(folder.toFile().list()).containsOnly("journal", "journal.format-1");

    install(one, 1);
    List<String> lines = new ArrayList<>(Files.readAllLines(journal()));
    lines.remove(lines.size() - 3);
    Files.write(journal(), lines);
    assertThat(open(one, "").err()).contains("format 1", "where another is due");
    assertThat(Files.readAllLines(journal())).isEqualTo(lines);
  }
}
