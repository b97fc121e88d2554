package org.partita.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Partita;
import org.partita.Runs;
import org.partita.compatibility.Contract.Entry;

/** Scripts and run files that were written for a release must still work. */
class ReleasedCommandsTest {
  static List<Entry> commands() {
    return Contract.FLAGS.read();
  }

  static List<Entry> runs() {
    return Contract.RUNS.read();
  }

  private static List<String> releasedDefaults() {
    return Contract.KEYS.read().get(0).facts();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandKeepsItsFlags(Entry command) {
    assertThat(command.facts()).isNotEmpty();
    List<String> accepted =
        command.facts().stream().filter(usage -> Flags.accepts(command.subject(), usage)).toList();
    assertThat(command.brokenBy(accepted)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--no-such-flag", "--no-such-flag VALUE", "--beta"})
  void theFlagCheckFailsOnAWrongUsage(String usage) {
    assertThat(Flags.accepts("estimate", usage)).isFalse();
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aCommandLineKeepsItsOutcome(Entry run, @TempDir Path scratch) throws IOException {
    assertThat(run.facts()).as("recorded facts; Recorder writes them").isNotEmpty();
    assertThat(Outcomes.of(run.subject(), scratch)).containsAll(run.facts());
  }

  @Test
  void everyKeyKeepsItsDefault() {
    assertThat(Keys.defaults()).containsAll(releasedDefaults());
  }

  @ParameterizedTest
  @ValueSource(strings = {"paired-product", "bracket"})
  void aRunFileOfTheReleasedDefaultsChangesNothing(String method, @TempDir Path scratch)
      throws IOException {
    Path file = Files.write(scratch.resolve("defaults.conf"), releasedDefaults());
    assertThat(digits(Partita.create().read(file), method))
        .isEqualTo(digits(Partita.create(), method));
  }

  private static List<Double> digits(Partita run, String method) {
    return Runs.digits(
        run.model("ising").graph("cycle:4").beta(0.2).seed(1).set("method", method).estimate());
  }
}
