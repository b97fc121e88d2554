package org.partita;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Listener;
import org.partita.api.Progress;

class CasesTest {
  private static final String RAIN =
      """
      network rain {}
      variable rain { type discrete [ 2 ] { yes, no }; }
      variable grass { type discrete [ 2 ] { wet, dry }; }
      probability ( rain ) { table 0.2, 0.8; }
      probability ( grass | rain ) { (yes) 1, 0; (no) 0.25, 0.75; }
      """;

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Runs.Output onRain(String command, String cases) throws IOException {
    return Runs.cli(command, write("rain.bif", RAIN), "--cases", write("cases.csv", cases));
  }

  /** Binary variables with a random table on each pair that is at most some distance apart. */
  private Path band(int variables, int reach, double zeros) throws IOException {
    Random random = new Random(7);
    List<String> scopes = new ArrayList<>();
    StringBuilder tables = new StringBuilder();
    for (int a = 0; a < variables; a++) {
      for (int b = a + 1; b <= a + reach && b < variables; b++) {
        scopes.add("2 " + a + " " + b);
        tables.append("\n4");
        for (int entry = 0; entry < 4; entry++) {
          tables.append(' ').append(random.nextDouble() < zeros ? 0 : 1 + random.nextDouble() / 8);
        }
      }
    }
    return write(
        "band.uai",
        String.join(
            "\n",
            "MARKOV",
            Integer.toString(variables),
            "2 ".repeat(variables),
            Integer.toString(scopes.size()),
            String.join("\n", scopes),
            tables));
  }

  private Path table(List<List<String>> rows) throws IOException {
    return write(
        "cases.csv",
        IntStream.range(0, rows.get(0).size())
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(",", "", "\n"))
            + rows.stream().map(row -> String.join(",", row) + "\n").collect(Collectors.joining()));
  }

  private static List<List<String>> randomRows(int count, int variables) {
    Random random = new Random(3);
    return IntStream.range(0, count)
        .mapToObj(
            row ->
                IntStream.range(0, variables)
                    .mapToObj(v -> random.nextInt(count - 1) < row ? "" + random.nextInt(2) : "")
                    .toList())
        .toList();
  }

  private static Partita observing(Partita run, List<String> row) {
    Partita single = run;
    for (int v = 0; v < row.size(); v++) {
      single = row.get(v).isEmpty() ? single : single.set("observe", v + "=" + row.get(v));
    }
    return single;
  }

  private static Estimate estimate(Cases cases, int index) {
    return cases.rows().get(index).answer().orElseThrow().estimate();
  }

  /** A reach of 2 has one plan for all cases, and a reach of 14 simplifies each. */
  @ParameterizedTest
  @CsvSource({
    "2, 0, beta=1",
    "2, 0.05, beta=1",
    "2, 0.05, beta=0",
    "2, 0, beta=-3 from-beta=0.5",
    "2, 0, beta=1e5",
    "2, 0, beta=1e12",
    "2, 0, beta=-inf",
    "14, 0, beta=1",
    "14, 0.01, beta=2",
    "14, 0, beta=2 from-beta=1"
  })
  void eachCaseMatchesItsSingleRun(int reach, double zeros, String settings) throws IOException {
    Partita run = Runs.of("model=markov-network " + settings).file(band(18, reach, zeros));
    List<List<String>> rows = randomRows(8, 18);
    Cases cases = run.cases(table(rows)).threads(3).answerCases();
    Cases serial = run.cases(table(rows)).threads(1).answerCases();
    for (int index = 0; index < rows.size(); index++) {
      Estimate single = observing(run, rows.get(index)).answer().estimate();
      Estimate found = estimate(cases, index);
      double tolerance = Double.isFinite(single.lnZ()) ? 1e-11 * (1 + Math.abs(single.lnZ())) : 0;
      assertEquals(single.lnZ(), found.lnZ(), tolerance);
      assertTrue(found.lnZLow() <= single.lnZHigh() && single.lnZLow() <= found.lnZHigh());
      assertEquals(single.guarantee(), found.guarantee());
      assertEquals(single.question(), found.question());
      assertEquals(Runs.digits(estimate(serial, index)), Runs.digits(found));
    }
  }

  @Test
  void theTableHoldsProbabilitiesAndNothingElse() throws IOException {
    Runs.Output output = onRain("exact", "grass,rain\nwet,\ndry,yes\n,\nwet,\n");
    List<String> lines = output.out().lines().toList();
    assertEquals(0, output.status());
    assertEquals(5, lines.size());
    assertEquals("case,lnZ,lnZLow,lnZHigh,guarantee", lines.get(0));
    assertEquals(Math.log(0.4), Double.parseDouble(lines.get(1).split(",", -1)[1]), 1e-14);
    assertEquals("2,-Infinity,-Infinity,-Infinity,exact", lines.get(2));
    assertEquals(0, Double.parseDouble(lines.get(3).split(",", -1)[1]), 1e-14);
    assertEquals("4" + lines.get(1).substring(1), lines.get(4));
    assertTrue(output.err().contains("log of the probability of its case"), output.err());
  }

  @Test
  void sharedEvidenceIsPartOfTheDivisor() throws IOException {
    Config json = onRain("estimate --json --observe grass=wet", "rain,grass\nyes,wet\n").json();
    Config row = json.getConfigList("cases").get(0);
    assertEquals(1, row.getInt("case"));
    assertEquals(Math.log(0.2), row.getDouble("lnZ"), 1e-14);
    assertTrue(row.getDouble("lnZLow") < row.getDouble("lnZHigh"));
    assertEquals(Math.log(0.4), json.getDouble("lnZWithoutCase"), 1e-14);
    assertTrue(json.getString("evidence").contains("Z(case) / Z"));
  }

  @Test
  void aRatioIsExplainedAndHasNoValueForAnImpossibleCase() throws IOException {
    Runs.Output output = onRain("exact --json --from-beta 0", "rain,grass\nno,\nyes,dry\n");
    List<? extends Config> rows = output.json().getConfigList("cases");
    assertEquals(3, output.status());
    assertEquals(Math.log(0.8 / 2), rows.get(0).getDouble("lnZ"), 1e-14);
    assertTrue(rows.get(1).getIsNull("lnZ"));
    assertTrue(rows.get(1).getString("reason").contains("Z is 0 at from-beta"));
    assertTrue(output.json().getString("evidence").contains("divided by Z(case) at beta = 0"));
  }

  @Test
  void aFormulaCountsTheModelsOfEachCase() throws IOException {
    Cases cases =
        Runs.of("model=markov-network")
            .file(write("or.cnf", "p cnf 4 1\n1 2 3 0\n"))
            .cases(write("cases.csv", "1,2\n0,0\n1,\n"))
            .answerCases();
    assertEquals(Math.log(2), estimate(cases, 0).lnZ(), 1e-14);
    assertEquals(Math.log(8), estimate(cases, 1).lnZ(), 1e-14);
    assertEquals(Math.log(14), cases.withoutCase().orElseThrow().estimate().lnZ(), 1e-14);
  }

  @Test
  void thousandsOfObservedVariablesDoNotUnderflow() throws IOException {
    int leaves = 3000;
    Path star =
        write(
            "star.uai",
            "BAYES\n"
                + (leaves + 1)
                + "\n"
                + "2 ".repeat(leaves + 1)
                + "\n"
                + (leaves + 1)
                + "\n"
                + IntStream.range(0, leaves)
                    .mapToObj(leaf -> "2 " + leaves + " " + leaf + "\n")
                    .collect(Collectors.joining())
                + "1 "
                + leaves
                + "\n"
                + "4 0.01 0.99 0.02 0.98\n".repeat(leaves)
                + "2 0.5 0.5\n");
    Cases cases =
        Runs.of("model=markov-network")
            .file(star)
            .cases(table(List.of(Collections.nCopies(leaves, "0"))))
            .answerCases();
    assertEquals(Guarantee.EXACT, estimate(cases, 0).guarantee());
    assertTrue(estimate(cases, 0).contains(Math.log(0.5) + leaves * Math.log(0.02)));
  }

  @Test
  void aWideCaseIsEstimatedAsASingleRunWouldBeOrElseRefused() throws IOException {
    Path clique = band(40, 40, 0);
    List<String> wide = IntStream.range(0, 40).mapToObj(v -> v == 0 ? "1" : "").toList();
    Path file = table(List.of(wide, Collections.nCopies(40, "0")));
    Partita run = Runs.of("model=markov-network epsilon=1").file(clique);
    Cases cases = run.cases(file).answerCases();
    assertEquals(
        Runs.digits(observing(run, wide).answer().estimate()), Runs.digits(estimate(cases, 0)));
    assertEquals(Guarantee.PROVEN, estimate(cases, 0).guarantee());
    assertEquals(Guarantee.EXACT, estimate(cases, 1).guarantee());
    assertTrue(cases.withoutCase().isEmpty());
    assertTrue(cases.evidence().contains("for each case by itself"));

    Runs.Output exact = Runs.cli("exact", clique, "--cases", file);
    assertEquals(3, exact.status());
    assertTrue(exact.out().contains("\n1,,,,unanswered\n2,"), exact.out());
    assertTrue(exact.err().contains("Case 1: No answer. This model is too wide"), exact.err());
  }

  @Test
  void aStopKeepsTheFinishedCases() throws IOException {
    AtomicBoolean heard = new AtomicBoolean();
    Cases cases =
        Runs.of("model=markov-network")
            .file(band(18, 2, 0))
            .cases(table(randomRows(8, 18)))
            .listener(
                new Listener() {
                  @Override
                  public void onProgress(Progress progress) {
                    heard.set(true);
                  }

                  @Override
                  public boolean wantsStop() {
                    return heard.get();
                  }
                })
            .answerCases();
    assertFalse(cases.isComplete());
    assertTrue(cases.rows().get(0).answer().isPresent());
    assertTrue(cases.rows().get(7).reason().orElseThrow().contains("stopped"));
    assertTrue(
        cases.warnings().stream().anyMatch(text -> text.startsWith("Cases 2-8: No answer.")));
  }

  @ParameterizedTest
  @CsvSource({
    "estimate --betas 0:1:3, --betas cannot be combined",
    "estimate --checkpoint saved, --checkpoint cannot be combined",
    "estimate --curve c.csv, --curve cannot be combined",
    "estimate --report r.html, --report cannot be combined",
    "estimate --model ising, --cases needs the model markov-network",
    "estimate --states 3, --states is not used",
    "exact --observe rain=no, has another value in --observe"
  })
  void whatCannotApplyIsRefused(String command, String message) throws IOException {
    Runs.Output output = onRain(command, "rain\nyes\n");
    assertEquals(2, output.status());
    assertEquals("", output.out());
    assertTrue(output.err().contains(message), output.err());
  }

  @Test
  void otherCommandsDoNotIgnoreTheKey() throws IOException {
    Runs.Output output = Runs.cli("sample --set cases=c.csv", write("rain.bif", RAIN));
    assertEquals(2, output.status());
    assertTrue(output.err().contains("but to `estimate` and `exact`"), output.err());
  }
}
