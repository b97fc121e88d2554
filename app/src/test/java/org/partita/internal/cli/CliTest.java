package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Partita;
import org.partita.Runs;

class CliTest {
  private static final String ISING = " --model ising --graph torus:4x4 --beta 0.3 --seed 1 ";

  @TempDir Path folder;

  @Test
  void jsonHasTheContractsFieldsAndNothingElseIsPrinted() {
    Runs.Output output = Runs.cli("estimate --json --parameters tuned" + ISING);
    assertThat(output.err()).isEmpty();
    assertThat(output.json().entrySet().stream().map(Map.Entry::getKey))
        .contains(
            "lnZ",
            "lnZLow",
            "lnZHigh",
            "provenLow",
            "provenHigh",
            "log10Z",
            "epsilon",
            "confidence",
            "converged",
            "guarantee",
            "lowerEndProven",
            "evidence",
            "method",
            "sampler",
            "seed",
            "version",
            "oracleCalls",
            "siteUpdates",
            "seconds",
            "model.name",
            "model.sites",
            "model.edges",
            "model.hamiltonian",
            "plan.d",
            "plan.m",
            "plan.k",
            "plan.r",
            "plan.runs",
            "plan.qBound",
            "plan.kappa",
            "plan.tvBudget",
            "plan.tvEnforced",
            "plan.sweepsPerSample",
            "warnings");
    assertThat(Runs.cli("plan --json --parameters tuned" + ISING).json().getConfig("plan"))
        .isEqualTo(output.json().getConfig("plan"));
    assertThat(
            Runs.cli("exact --json --model colorings --states 2 --graph cycle:3")
                .json()
                .getValue("lnZ")
                .unwrapped())
        .isEqualTo("-Infinity");
  }

  @Test
  void textShowsTheHamiltonianTheBudgetAndAHugeZ() {
    assertThat(Runs.cli("estimate", Runs.ROOT.resolve("examples/ising.conf")).out())
        .contains("H = sum w [x_i != x_j]", "proven", "kappa/(mq(r+d)+3r+1)", "Dobrushin");
    assertThat(Runs.cli("estimate --model ising --graph torus:100x100 --beta 0").out())
        .contains("1.995063e3010");
    assertThat(Wording.scientific(-400.0001, 2)).isEqualTo("1.00e-400");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      2|--model isingg|partita: --model cannot be 'isingg'. Did you mean 'ising'?
      2|--sampler metropolos|Did you mean 'metropolis'?
      2|--epsilom 1|Did you mean '--epsilon'?
      2|--set mixing.mod=fixed|Did you mean 'mixing.mode'?
      2|--set max-sweeps=3|Did you mean 'mixing.max-sweeps'?
      2|--set mixing.sweeps=3|only when mixing.mode is fixed
      2|--set mixing.mode=fxed|partita: --set mixing.mode cannot be 'fxed'
      2|--graph toruss:4x4|--graph is 'toruss:4x4', but no file or generator has that name. Did you mean 'torus'?
      2|--graph torus:0x4|sizes of 1 or more
      2|--graph no/such.col|no/such.col: no such file
      2|--beta NaN|--beta must be a number
      2|--epsilon -1|--epsilon must be
      2|--confidence 95|--confidence must be
      2|--kappa 0.05|below 1 - confidence
      2|--threads 0|--threads must be a whole number
      2|--time-limit soon|--time-limit must be a positive duration
      2|--model matchings --field 1|--field is not used by the model 'matchings'
      2|--model potts|'states' is needed
      2|--sampler jerrum-sinclair|declines this model: it samples matchings only
      2|--report no/such/report.html|its folder does not exist
      2|--set runner=spark|partita-spark.jar
      3|--beta 0.88 --sampler glauber --method paired-product|no mixing bound covers
      3|--sampler glauber --method paired-product --set mixing.max-sweeps=2|mixing.max-sweeps is 2
      3|--beta -inf|Use a finite beta
      3|--graph torus:99999x99999|Partita's limit
      3|--method tpa --epsilon 0.001 --time-limit 0.2s|stopped before it had an answer
      """)
  void aFailureHasItsStatusAndSaysWhatToDo(int status, String options, String message) {
    Runs.Output output = Runs.cli("estimate" + ISING + options);
    assertThat(output.err()).contains(message).doesNotContain("\tat ");
    assertThat(List.of(output.status(), output.out())).containsExactly(status, "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      model = ising;epsilom = 1|run.conf, line 2: there is no key 'epsilom'. Did you mean 'epsilon'?
      model = ising;;mixing {;mode = fxed;}|run.conf, line 4: 'mixing.mode' cannot be 'fxed'. Did you mean 'fixed'?
      model = ising;graph = torus:4x4|run.conf, line 2
      beta 0.4;model = ising|run.conf, line 2
      include url("http://127.0.0.1:1/x.conf")|only files can be included
      include "http://127.0.0.1:1/x.conf"|only files can be included
      include "run.conf"|include itself
      model = [ising, potts]|must be one value
      """)
  void aFaultInARunFileNamesItsLine(String lines, String message) throws IOException {
    Runs.Output output =
        Runs.cli(
            "estimate", Files.writeString(folder.resolve("run.conf"), lines.replace(';', '\n')));
    assertThat(output.err()).contains(message);
    assertThat(output.status()).isEqualTo(2);
  }

  @Test
  void aRunFileMayBeSavedInAnyWayAndItsPathsAreItsOwn() throws IOException {
    Path inner = Files.createDirectory(folder.resolve("in ner"));
    Files.writeString(inner.resolve("g.txt"), "a b\nb c\n");
    Files.writeString(inner.resolve("graph.conf"), "graph = g.txt");
    Path run =
        Files.write(
            folder.resolve("run.conf"),
            "My first run\r\rMODEL = Independent-Sets\rinclude \"in ner/graph.conf\"\rbeta = 3"
                .getBytes(StandardCharsets.UTF_16));
    assertThat(Runs.cli("exact --json --beta 0", run).json().getDouble("lnZ"))
        .isCloseTo(Math.log(5), within(1e-12));
  }

  @Test
  void samplesAreCsvInWhichNamesStayText() throws IOException {
    Path graph = Files.writeString(folder.resolve("g.csv"), "source,target\n=SUM(A1),\"b,c\"\n");
    List<String> lines =
        Runs.cli("sample --model independent-sets --samples 70 --seed 1 --graph", graph)
            .out()
            .lines()
            .toList();
    assertThat(lines).hasSize(71).startsWith("energy,'=SUM(A1),\"b,c\"");
    assertThat(lines.subList(1, 71)).containsOnly("0.0,0,0", "1.0,1,0", "1.0,0,1");
  }

  @Test
  void outputFilesAreWholeAndNeverReplaceAnInput() throws IOException {
    Path curve = folder.resolve("curve.csv");
    assertThat(Runs.cli("estimate" + ISING + "--curve", curve).status()).isZero();
    assertThat(Files.readAllLines(curve))
        .hasSizeGreaterThan(5)
        .allMatch(line -> line.chars().filter(c -> c == ',').count() == 8);
    assertThat(Runs.cli("estimate" + ISING + "--graph", curve, "--curve", curve).err())
        .contains("would overwrite");
    assertThat(folder.toFile().list()).containsExactly("curve.csv");
  }

  @Test
  void anInterruptedBracketGivesItsIntervalSoFar() {
    StringWriter out = new StringWriter();
    StringWriter terminal = new StringWriter();
    int status =
        new Cli(
                new PrintWriter(out),
                new PrintWriter(terminal),
                true,
                () -> terminal.toString().contains("ln Z in ["))
            .run(
                ("estimate" + ISING + "--sampler glauber --method bracket --epsilon 0.0001")
                    .split(" ", -1));
    assertThat(status).isZero();
    assertThat(out.toString()).contains("proven", "NOT CONVERGED");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "estimate", "plan", "exact", "sample", "list", "check-sampler"})
  void everyCommandHasHelpWithExamples(String command) {
    assertThat(Runs.cli(command + " --help").out()).contains("Examples:", "  partita " + command);
  }

  @Test
  void everyExampleRunsAndContainsItsExactValue() throws IOException {
    try (Stream<Path> files = Files.list(Runs.ROOT.resolve("examples"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".conf")))
          .hasSizeGreaterThanOrEqualTo(7)
          .allSatisfy(
              file -> {
                Partita run = Runs.of("").read(file).seed(1).set("confidence", 0.9999).epsilon(0.5);
                assertThat(run.estimate().contains(run.exact().lnZ())).isTrue();
              });
    }
  }
}
