package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.BadInputException;
import org.partita.api.Model;
import org.partita.api.Options;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.TableEliminator;
import org.partita.models.internal.io.network.NetworkFormat;

/** UAI networks and spectra. */
class TableFilesTest {
  /** An unsorted scope, an empty one, a one-state variable, a variable in no table, and a zero. */
  private static final String NETWORK =
      "MARKOV\n4\n2 3 1 2\n3\n2 1 0\n0\n1 2\n\n6\n1 2 3 0 5 6\n1\n0.5\n1\n4\n";

  private static final String SPECTRUM = "energy,count\n0,2\n1.5,3\n0,1\n";

  @TempDir Path folder;

  private Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Model network(String text, String... evidence) {
    Map<String, String> options = new HashMap<>();
    Arrays.stream(evidence)
        .forEach(one -> options.put("evidence", write("input.txt", one).toString()));
    return NetworkFormat.read(TextFile.read(write("input.uai", text)), Options.of(options));
  }

  private static Model spectrum(String text) {
    return SpectrumReader.read(new TextFile("input", text), Options.of(Map.of()));
  }

  private static double z(Model model) {
    return Math.exp(exactLnZ(model, 1));
  }

  @Test
  void theLastVariableOfAScopeVariesFastest() {
    assertThat(z(network(NETWORK))).isCloseTo(17 * 4, within(1e-9));
    assertThat(z(network(NETWORK, "1 0 1"))).isCloseTo((2 + 6) * 4, within(1e-9));
    assertThat(z(network(NETWORK, "1\n1 1 2\n"))).isCloseTo((5 + 6) * 4, within(1e-9));
    assertThat(z(network(NETWORK, "2 0 1 1 1"))).isZero();
    assertThat(z(network("a title\nbayes 1 2 1 1 0 2 0,25 0,5", "0")))
        .isCloseTo(0.75, within(1e-12));
  }

  @Test
  void entriesBeyondADoubleKeepTheirValue() {
    assertThat(exactLnZ(network("MARKOV 1 2 1 1 0 2 0 1e-400"), 1))
        .isCloseTo(-400 * Math.log(10), within(1e-9));
  }

  @Test
  void evidenceBesideTheNetworkIsMentioned() {
    write("input.evid", "0");
    assertThat(network(NETWORK).description().warnings())
        .singleElement()
        .asString()
        .contains("input.evid", "--evidence");
    assertThat(network(NETWORK, "0").description().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 2 3 0 5 6|1 2 3 -1 5 6|line 10: a table entry must not be negative
      1 2 3 0 5 6|1 2 3 nan 5 6|line 10: a table entry must be a finite number
      2 1 0|2 1 1|line 5: a scope names a variable twice
      2 3 1 2|2 4 1 2|line 9: this table has 6 entries, but its scope needs 8
      MARKOV|MARKOV 2000000000|line 1: the variable count
      0.5|0.5 1 1|line 13: the counts above leave no place
      """)
  void aFaultyNetworkIsRefusedWithTheLine(String good, String bad, String message) {
    assertThatThrownBy(() -> network(NETWORK.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "2 0 1", "1 0 2", "2 0 0 0 1", "2 1 0 0 1 0 1 1"})
  void faultyEvidenceIsRefused(String evidence) {
    assertThatThrownBy(() -> network(NETWORK, evidence))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("input.txt");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SPECTRUM,
        "0 3\n1.5 3\n9 0",
        "# E ln_g\n0 1.0986122886681098\n1.5 1.0986122886681098\n",
        "A title\nLog10 DOS;Energy\n0,47712125471966244;0\n0,47712125471966244;1,5\n-inf;7"
      })
  void spectraInAnyLayoutAgree(String text) {
    assertThat(z(spectrum(text))).isCloseTo(3 + 3 * Math.exp(-1.5), within(1e-12));
  }

  @Test
  void aSpectrumThatCouldHoldLogsNeedsAHeader() {
    assertThatThrownBy(() -> spectrum("0 0.69\n4 4.85\n"))
        .hasMessageContaining("could be a count or its logarithm");
  }

  @Test
  void aSpreadsheetsErrorsAndThousandsMarksAreRefused() {
    assertThatThrownBy(() -> spectrum("energy,count\n#DIV/0!,2\n1,3\n"))
        .hasMessageContaining("line 2: an energy must be a finite number");
    assertThatThrownBy(() -> spectrum("energy\tcount\n0\t2\n1\t1,024\n"))
        .hasMessageContaining("line 3: '1,024' could hold");
  }

  @Test
  void aDamagedFileIsReadOrRefusedByName() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(8L);
    for (int i = 0; i < 500; i++) {
      Damage.assertSurvives(NETWORK, random, text -> network(text));
      Damage.assertSurvives(SPECTRUM, random, TableFilesTest::spectrum);
    }
  }

  private static double exactLnZ(Model model, double beta) {
    return new TableEliminator().prepare(model, beta).exactValue(1e7, Parallel.SERIAL).lnZ();
  }
}
