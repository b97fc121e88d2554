package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Journals that Partita 0.2 wrote, beside what it printed. Each run that is finished here misses
 * with chance 0.001.
 */
class Format2Test {
  @TempDir Path folder;

  static Stream<ReleasedJournal> finished() throws IOException {
    return ReleasedJournal.inFormat(2).filter(ReleasedJournal::isFinished);
  }

  static Stream<ReleasedJournal> unfinished() throws IOException {
    return ReleasedJournal.inFormat(2).filter(one -> !one.isFinished());
  }

  static Stream<ReleasedJournal> unfinishedWithAnInterval() throws IOException {
    return unfinished().filter(one -> one.has("lnZLow"));
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aFinishedRunKeepsItsAnswerAndItsFolder(ReleasedJournal one) throws IOException {
    one.assertKeepsItsAnswerAndItsFolder(folder);
  }

  @ParameterizedTest
  @MethodSource("unfinishedWithAnInterval")
  void anUnfinishedRunKeepsItsInterval(ReleasedJournal one) throws IOException {
    one.assertHasItsIntervalAtOnce(folder);
  }

  @ParameterizedTest
  @MethodSource("unfinished")
  void anUnfinishedRunGoesOnFromItsWork(ReleasedJournal one) throws IOException {
    String stored = new String(one.install(folder, 1), StandardCharsets.US_ASCII);
    one.assertFinishes(folder);
    assertThat(folder.resolve("journal"))
        .content()
        .startsWith(stored.substring(0, stored.lastIndexOf('\n')));
  }

  /** A power cut can leave any first part of a journal, with its last line torn. */
  @ParameterizedTest
  @MethodSource("finished")
  @Tag("slow")
  void aTornJournalFinishes(ReleasedJournal one) throws IOException {
    for (double share : new double[] {0.002, 0.3, 0.8}) {
      one.install(folder, share);
      one.assertConvergedOnTheTruth(one.open(folder, "").json());
    }
  }

  @Test
  void theCurveIsKept() throws IOException {
    ReleasedJournal.named(2, "curve-finished").assertKeepsItsCurve(folder);
  }
}
