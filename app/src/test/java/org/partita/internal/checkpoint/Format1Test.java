package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Journals that Partita 0.1 wrote, beside what it printed. Those that are finished here miss with
 * chance 0.001 each.
 */
class Format1Test {
  @TempDir Path folder;

  static Stream<ReleasedJournal> finished() throws IOException {
    return ReleasedJournal.inFormat(1).filter(ReleasedJournal::isFinished);
  }

  static Stream<ReleasedJournal> timeLimited() throws IOException {
    return ReleasedJournal.inFormat(1).filter(one -> !one.isFinished());
  }

  private Path journal() {
    return folder.resolve("journal");
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aFinishedRunKeepsItsAnswerAndItsFolder(ReleasedJournal one) throws IOException {
    one.assertKeepsItsAnswerAndItsFolder(folder);
  }

  @ParameterizedTest
  @MethodSource("timeLimited")
  void aTimeLimitedRunGoesOnFromItsWork(ReleasedJournal one) throws IOException {
    if (one.text("method").equals("bracket")) {
      one.assertHasItsIntervalAtOnce(folder);
    }
    one.assertFinishes(folder);
  }

  /** A kill leaves the first part of a journal, with its last line torn. */
  @ParameterizedTest
  @MethodSource("finished")
  @Tag("slow")
  void aKilledRunFinishes(ReleasedJournal one) throws IOException {
    for (double share : new double[] {0.002, 0.3, 0.8}) {
      one.install(folder, share);
      Config result = one.open(folder, "").json();
      one.assertConvergedOnTheTruth(result);
      if (!one.text("method").equals("bracket") && share > 0.1) {
        assertThat(result.getDouble("lnZ"))
            .isCloseTo(one.number("lnZ"), within(ReleasedJournal.ROUNDING));
      }
    }
  }

  @Test
  void theCurveIsKept() throws IOException {
    ReleasedJournal.named(1, "curve").assertKeepsItsCurve(folder);
  }

  @ParameterizedTest
  @CsvSource({"ferromagnet-bracket, 1", "bracket-restarted, 2"})
  void newWorkGetsWhatIsLeftOfTheShareForRestarts(String name, int mainEpochs) throws IOException {
    ReleasedJournal one = ReleasedJournal.named(1, name);
    one.install(folder, 1);
    one.assertConvergedOnTheTruth(one.open(folder, "--epsilon 0.25").json());
    Matcher delta = Pattern.compile("value.delta=(\\S+)").matcher(Files.readString(journal()));
    assertThat(delta.find()).isTrue();
    assertThat(Double.parseDouble(delta.group(1)))
        .isCloseTo(0.13 * 0.0009 / mainEpochs, within(1e-12));
  }

  @Test
  void aMigrationThatFailsLeavesTheFolderAsItWas() throws IOException {
    ReleasedJournal one = ReleasedJournal.named(1, "ferromagnet-bracket");
    byte[] stored = one.install(folder, 0.8);
    Files.createDirectories(folder.resolve("journal.format-1/in-the-way"));
    assertThat(one.open(folder, "").err()).contains("cannot be written");
    assertThat(journal()).hasBinaryContent(stored);
    assertThat(folder.toFile().list()).containsOnly("journal", "journal.format-1");

    one.install(folder, 1);
    List<String> lines = new ArrayList<>(Files.readAllLines(journal()));
    lines.remove(lines.size() - 3);
    Files.write(journal(), lines);
    assertThat(one.open(folder, "").err()).contains("format 1", "where another is due");
    assertThat(Files.readAllLines(journal())).isEqualTo(lines);
  }
}
