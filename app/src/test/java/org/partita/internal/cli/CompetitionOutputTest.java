package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.partita.Runs;

class CompetitionOutputTest {
  @TempDir Path folder;

  private Runs.Output run(String command, String formula) throws IOException {
    return Runs.cli(
        command + " --output competition", Files.writeString(folder.resolve("f.cnf"), formula));
  }

  private List<String> results(String command, String formula) throws IOException {
    return run(command, formula).out().lines().filter(line -> !line.startsWith("c o ")).toList();
  }

  @Test
  void aCountHasEveryDigit() throws IOException {
    assertThat(results("estimate", "p cnf 2 1\nx1 2 0\nc MUST MULTIPLY BY 5"))
        .containsExactly(
            "s SATISFIABLE", "c s type mc", "c s log10-estimate 1", "c s exact arb int 10");
    assertThat(results("exact", "p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 7**500"))
        .contains(
            "c s exact arb int " + BigInteger.valueOf(7).pow(500).multiply(BigInteger.valueOf(3)));
  }

  @Test
  void aWeightedCountMayLieBeyondDoubles() throws IOException {
    assertThat(results("exact", "p cnf 1 0\nc weights 1e-400 2e-400"))
        .contains("s SATISFIABLE", "c s type wmc")
        .anyMatch(line -> line.matches("c s exact double prec-sci (3\\.0{10}|2\\.9{10})\\d*e-400"));
  }

  @Test
  void aCountOfZeroProvesNothingIfAWeightIsZero() throws IOException {
    assertThat(results("estimate", "p cnf 1 2\n1 0\n-1 0"))
        .containsExactly(
            "s UNSATISFIABLE", "c s type mc", "c s log10-estimate -inf", "c s exact arb int 0");
    assertThat(results("exact", "p cnf 1 1\nw 1 0\n1 0")).contains("s UNKNOWN", "c s type wmc");
  }

  @Test
  void aSampledAnswerIsNotCalledExact() throws IOException {
    Runs.Output output =
        run(
            "estimate --method paired-product --epsilon 0.5 --seed 1",
            "p cnf 2 0\nc weights 1 2 3 4");
    assertThat(output.out())
        .contains("c s approx double prec-sci ", "c o guarantee: ")
        .doesNotContain("c s exact");
  }

  @Test
  void anotherBetaIsRefused() throws IOException {
    assertThat(run("exact --beta 2", "p cnf 1 0").err()).contains("only at beta 1");
  }
}
