package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.partita.api.BadInputException;
import org.partita.api.Model;

/**
 * One small file for each way in which people save a model, and for each way in which it could be
 * misread.
 */
class FileKindsTest {
  private static final double BETA = 0.7;

  static List<List<String>> read() {
    return Inputs.rows("read.txt");
  }

  static List<List<String>> refused() {
    return Inputs.rows("refused.txt");
  }

  /**
   * The truth is ln of a count, or a sum over states of an energy that is written out term by term.
   */
  @ParameterizedTest
  @MethodSource("read")
  void givesTheModelThatWasMeant(List<String> row) {
    Model model = Inputs.model(row.get(0), Inputs.text(row.get(1)));
    boolean counts = row.get(2).startsWith("Z=");
    assertThat(Inputs.lnZ(model, counts ? model.defaultBeta().orElse(0) : BETA))
        .isCloseTo(
            counts ? Math.log(Double.parseDouble(row.get(2).substring(2))) : enumerate(row.get(2)),
            within(1e-10));
    if (row.size() > 3) {
      assertThat(String.join(" ", model.description().warnings())).contains(row.get(3));
    } else {
      assertThat(model.description().warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("refused")
  void refusesWithTheCause(List<String> row) {
    assertThatThrownBy(() -> Inputs.model(row.get(0), Inputs.text(row.get(1))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(row.get(2));
  }

  /** Terms such as {@code -2ab}. Small letters are spins, and capitals are bits. */
  private static double enumerate(String energy) {
    int[] letters = energy.chars().filter(Character::isLetter).distinct().sorted().toArray();
    return Math.log(
        IntStream.range(0, 1 << letters.length)
            .mapToDouble(
                state ->
                    Math.exp(
                        -BETA
                            * Line.words(energy).stream()
                                .mapToDouble(
                                    term ->
                                        term.chars()
                                            .filter(Character::isLetter)
                                            .mapToDouble(
                                                letter ->
                                                    (state >> Arrays.binarySearch(letters, letter)
                                                                & 1)
                                                            == 1
                                                        ? 1
                                                        : Character.isLowerCase(letter) ? -1 : 0)
                                            .reduce(
                                                Double.parseDouble(term.replaceAll("[a-zA-Z]", "")),
                                                (a, b) -> a * b))
                                .sum()))
            .sum());
  }
}
