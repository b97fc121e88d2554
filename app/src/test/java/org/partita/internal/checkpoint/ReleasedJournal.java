package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.partita.Runs;

/** A journal that a release wrote, with its row of {@code cases.tsv}, which a README explains. */
record ReleasedJournal(Path fixtures, Map<String, String> columns) {
  static final double ROUNDING = 1e-9;

  private static final String CURVE = "curve.csv";

  static Stream<ReleasedJournal> inFormat(int format) throws IOException {
    Path fixtures =
        Runs.ROOT.resolve(
            "app/src/test/resources/org/partita/internal/checkpoint/format-" + format);
    List<List<String>> rows =
        Files.readAllLines(fixtures.resolve("cases.tsv")).stream()
            .map(Splitter.on('\t')::splitToList)
            .toList();
    return rows.stream()
        .skip(1)
        .map(
            row ->
                new ReleasedJournal(
                    fixtures,
                    IntStream.range(0, row.size())
                        .boxed()
                        .collect(Collectors.toMap(rows.get(0)::get, row::get))));
  }

  /** The first journal whose file's name starts so. */
  static ReleasedJournal named(int format, String name) throws IOException {
    return inFormat(format)
        .filter(one -> one.text("file").startsWith(name))
        .findFirst()
        .orElseThrow();
  }

  String text(String column) {
    return columns.get(column);
  }

  boolean has(String column) {
    return !text(column).equals("-");
  }

  boolean isFinished() {
    return text("state").equals("finished");
  }

  double number(String column) {
    return Double.parseDouble(text(column));
  }

  /** The value at one beta of a band, or the only value. */
  private double number(String column, int row) {
    return Double.parseDouble(Splitter.on(',').splitToList(text(column)).get(row));
  }

  /** Unpacks the first part of the journal into a folder, and returns its bytes. */
  byte[] install(Path folder, double share) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(fixtures.resolve(text("file"))))) {
      byte[] whole = in.readAllBytes();
      byte[] kept = Arrays.copyOf(whole, (int) (share * whole.length));
      Files.write(folder.resolve("journal"), kept);
      return kept;
    }
  }

  Runs.Output open(Path folder, String options) {
    return Runs.cli(
        "estimate --json",
        Splitter.on(' ')
            .omitEmptyStrings()
            .splitToStream(text("arguments") + " " + options + " --checkpoint " + folder)
            .map(
                word ->
                    word.equals(CURVE)
                        ? folder.resolve(word)
                        : Files.exists(fixtures.resolve(word)) ? fixtures.resolve(word) : word)
            .toArray());
  }

  private List<? extends Config> rows(Config result) {
    List<? extends Config> rows =
        result.hasPath("band") ? result.getConfigList("band") : List.of(result);
    assertThat(rows).hasSameSizeAs(Splitter.on(',').split(text("exactLnZ")));
    return rows;
  }

  void assertNoWiderAndNothingSampled(Config result) {
    List<? extends Config> rows = rows(result);
    for (int row = 0; row < rows.size(); row++) {
      assertThat(rows.get(row).getDouble("lnZLow"))
          .isGreaterThanOrEqualTo(number("lnZLow", row) - ROUNDING);
      assertThat(rows.get(row).getDouble("lnZHigh"))
          .isLessThanOrEqualTo(number("lnZHigh", row) + ROUNDING);
    }
    assertThat(Stream.of("guarantee", "method", "oracleCalls", "siteUpdates"))
        .allSatisfy(field -> assertThat(result.getString(field)).isEqualTo(text(field)));
  }

  void assertConvergedOnTheTruth(Config result) {
    assertThat(result.getBoolean("converged")).isTrue();
    List<? extends Config> rows = rows(result);
    for (int row = 0; row < rows.size(); row++) {
      assertThat(number("exactLnZ", row))
          .isBetween(rows.get(row).getDouble("lnZLow"), rows.get(row).getDouble("lnZHigh"));
    }
  }

  void assertKeepsItsAnswerAndItsFolder(Path folder) throws IOException {
    byte[] stored = install(folder, 1);
    Config result = open(folder, "").json();
    assertNoWiderAndNothingSampled(result);
    assertConvergedOnTheTruth(result);
    assertThat(folder.resolve("journal")).hasBinaryContent(stored);
  }

  void assertHasItsIntervalAtOnce(Path folder) throws IOException {
    install(folder, 1);
    assertNoWiderAndNothingSampled(open(folder, "--time-limit 1e-9").json());
  }

  void assertFinishes(Path folder) throws IOException {
    install(folder, 1);
    Config result = open(folder, "").json();
    assertConvergedOnTheTruth(result);
    if (has("resumedLnZ")) {
      assertThat(result.getDouble("lnZ")).isCloseTo(number("resumedLnZ"), within(ROUNDING));
    }
    assertThat(open(folder, "").json().withoutPath("seconds"))
        .isEqualTo(result.withoutPath("seconds"));
  }

  void assertKeepsItsCurve(Path folder) throws IOException {
    install(folder, 1);
    open(folder, "");
    assertThat(numbers(folder.resolve(CURVE)))
        .containsExactly(numbers(fixtures.resolve(CURVE)), within(ROUNDING));
  }

  private static double[] numbers(Path csv) throws IOException {
    return Files.readAllLines(csv).stream()
        .skip(1)
        .flatMap(Splitter.on(',')::splitToStream)
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Override
  public String toString() {
    return text("file");
  }
}
