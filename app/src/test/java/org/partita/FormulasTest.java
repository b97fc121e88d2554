package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Approach;
import org.partita.api.Guarantee;
import org.partita.api.Listener;
import org.partita.api.Progress;
import org.partita.api.RefusalException;

/** Formulas and other models that are mostly zeros, through whole runs. */
class FormulasTest {
  @TempDir Path folder;

  private Partita formula(int variables, List<String> lines) throws IOException {
    long clauses = lines.stream().filter(line -> !line.startsWith("c")).count();
    String text = "p cnf " + variables + " " + clauses + "\n" + String.join("\n", lines) + "\n";
    return Runs.of("model=markov-network")
        .file(Files.writeString(folder.resolve("formula.cnf"), text));
  }

  /** Each row has a queen, and no two queens attack each other. */
  private static List<String> queens(int rows, int columns) {
    List<String> lines = new ArrayList<>();
    for (int a = 0; a < rows * columns; a++) {
      if (a % columns == 0) {
        lines.add(
            IntStream.rangeClosed(a + 1, a + columns)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(" ", "", " 0")));
      }
      for (int b = 0; b < a; b++) {
        int down = a / columns - b / columns;
        int across = Math.abs(a % columns - b % columns);
        if (down == 0 || across == 0 || down == across) {
          lines.add(-(a + 1) + " " + -(b + 1) + " 0");
        }
      }
    }
    return lines;
  }

  @Test
  void aCountHasEveryDigitAlsoAfterAResume() throws IOException {
    Partita run = formula(64 + 100, queens(8, 8)).set("checkpoint", folder.resolve("saved"));
    for (int start = 0; start < 2; start++) {
      Answer answer = run.answer();
      assertThat(answer.estimate().guarantee()).isEqualTo(Guarantee.EXACT);
      assertThat(answer.estimate().approach().evidence()).contains("search");
      assertThat(answer.count()).contains(BigInteger.valueOf(92).shiftLeft(100));
    }
  }

  @Test
  void aFormulaWithNoSolutionIsExactlyZero() throws IOException {
    Answer answer = formula(8 * 7, queens(8, 7)).answer();
    assertThat(answer.estimate().guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(answer.count()).contains(BigInteger.ZERO);
  }

  @Test
  void aWideFormulaHasExactMarginalsAndSamples() throws IOException {
    Partita run = formula(64, queens(8, 8));
    Marginals marginals = run.marginals();
    assertThat(marginals.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(marginals.probability("1", "1").value()).isCloseTo(4.0 / 92, within(1e-12));
    Set<List<Integer>> seen = new HashSet<>();
    Approach approach = run.sample(3000, state -> seen.add(Arrays.stream(state).boxed().toList()));
    assertThat(approach.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(approach.sampler()).isEqualTo("search");
    // 3000 samples miss one of 92 solutions with probability under 1e-12.
    assertThat(seen).hasSize(92);
  }

  @Test
  void aProjectedFormulaCountsEachShownAssignmentOnce() throws IOException {
    List<String> lines = new ArrayList<>(queens(6, 6));
    lines.add("c p show 1 2 3 0");
    // The first row's queen is in column 2, 3, 4 or 5, and the last two look alike.
    Partita run = formula(36, lines);
    assertThat(run.answer().count()).contains(BigInteger.valueOf(3));
    assertThat(run.exact().lnZ()).isCloseTo(Math.log(3), within(1e-12));
    assertThat(run.marginals().probability("2", "1").value()).isCloseTo(1.0 / 3, within(1e-12));
    Set<String> seen = new HashSet<>();
    run.sample(200, state -> seen.add(Arrays.toString(state)));
    assertThat(seen).containsExactlyInAnyOrder("[0, 0, 0]", "[0, 1, 0]", "[0, 0, 1]");
    assertThatThrownBy(run.method("mini-bucket")::answer).isInstanceOf(RefusalException.class);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUnfinishedSearchGivesTwoFiniteEnds(boolean isProjected) throws IOException {
    List<String> lines = new ArrayList<>(queens(14, 14));
    if (isProjected) {
      lines.add(
          IntStream.rangeClosed(1, 13 * 14)
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(" ", "c p show ", " 0")));
    }
    Answer answer =
        formula(14 * 14, lines)
            .set("proof.max-work", "0.4s")
            .set("mini-bucket.max-entries", 16)
            .listener(new UntilBounded())
            .answer();
    assertThat(Math.log(365_596)).isBetween(answer.provenLow(), answer.provenHigh());
    assertThat(answer.provenLow()).isGreaterThan(0);
    assertThat(answer.estimate().approach().evidence()).contains("unfinished search");
  }

  /** Stops a run once it has a lower end. */
  private static final class UntilBounded implements Listener {
    private volatile boolean isBounded;

    @Override
    public void onProgress(Progress progress) {
      isBounded |= progress.lnZLow() > 0;
    }

    @Override
    public boolean wantsStop() {
      return isBounded;
    }
  }

  @Test
  @Tag("slow")
  void theColouringsOfADenseGraphAreExact() {
    assertThat(Runs.of("model=colorings states=5 graph=rook:5x5").answer().count())
        .contains(BigInteger.valueOf(161_280));
  }
}
