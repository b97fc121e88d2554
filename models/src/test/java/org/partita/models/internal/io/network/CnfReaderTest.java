package org.partita.models.internal.io.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.partita.api.FactorGraph;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.Projection;
import org.partita.api.internal.Variable;
import org.partita.models.internal.io.Inputs;

class CnfReaderTest {
  private static final String NETWORK = "markov-network";

  private record Constraint(boolean xor, int[] literals) {
    boolean holds(int assignment) {
      long met =
          Arrays.stream(literals)
              .filter(one -> isSet(assignment, Math.abs(one)) == (one > 0))
              .count();
      return xor ? met % 2 == 1 : met > 0;
    }

    String line() {
      return Arrays.stream(literals)
          .mapToObj(Integer::toString)
          .collect(Collectors.joining(" ", xor ? "x" : "", " 0"));
    }
  }

  private static boolean isSet(int bits, int variable) {
    return ((bits >> (variable - 1)) & 1) == 1;
  }

  private static double enumerated(Model model) {
    double sum = 0;
    for (int bits = 0; bits < 1 << model.sites(); bits++) {
      int all = bits;
      double energy =
          model.energy(IntStream.range(0, model.sites()).map(s -> (all >> s) & 1).toArray());
      if (Double.isFinite(energy)) {
        assertThat(energy)
            .isBetween(model.energyRange().floor() - 1e-12, model.energyRange().ceiling() + 1e-12);
      }
      sum += Math.exp(-energy);
    }
    return sum;
  }

  private static Constraint randomConstraint(Random random, int variables) {
    boolean xor = random.nextInt(4) == 0;
    boolean mayRepeat = random.nextBoolean();
    IntStream drawn =
        random.ints(1 + random.nextInt(random.nextBoolean() ? 4 : 40), 1, variables + 1);
    return new Constraint(
        xor,
        (mayRepeat ? drawn : drawn.distinct()).map(v -> random.nextBoolean() ? v : -v).toArray());
  }

  @Test
  void randomFormulasMatchBruteForce() {
    Random random = new Random(1);
    for (int trial = 0; trial < 600; trial++) {
      int n = 1 + random.nextInt(10);
      int shown = random.nextBoolean() ? (1 << n) - 1 : random.nextInt(1 << n);
      int weighted = random.nextBoolean() ? 0 : shown & random.nextInt();
      int observed = Integer.lowestOneBit(shown & random.nextInt() & random.nextInt());
      int multiplier = 1 + random.nextInt(6);
      List<Constraint> constraints =
          Stream.generate(() -> randomConstraint(random, n)).limit(random.nextInt(n + 3)).toList();
      List<String> lines = new ArrayList<>(constraints.stream().map(Constraint::line).toList());
      lines.add(0, "p cnf " + n + " " + constraints.size());
      List<String> declarations =
          new ArrayList<>(List.of("c p show 0", "c MUST MULTIPLY BY " + multiplier));
      for (int v = 1; v <= n; v++) {
        if (isSet(shown, v)) {
          declarations.add("c p show " + v + " 0");
        }
        if (isSet(weighted, v)) {
          declarations.addAll(List.of("w " + v + " " + v + " 0", "w -" + v + " 0.25 0"));
        }
      }
      declarations.forEach(line -> lines.add(random.nextInt(lines.size() + 1), line));
      double expected =
          multiplier
              * IntStream.range(0, 1 << n)
                  .filter(bits -> (bits & observed) == observed)
                  .filter(bits -> constraints.stream().allMatch(one -> one.holds(bits)))
                  .map(bits -> bits & shown)
                  .distinct()
                  .mapToDouble(
                      bits ->
                          IntStream.rangeClosed(1, n)
                              .filter(v -> isSet(weighted, v))
                              .mapToDouble(v -> isSet(bits, v) ? v : 0.25)
                              .reduce(1, (a, b) -> a * b))
                  .sum();
      String text = String.join("\n", lines);
      String observe = " observe=" + (Integer.numberOfTrailingZeros(observed) + 1) + "=1";
      Model model = Inputs.model(NETWORK + (observed == 0 ? "" : observe), text);

      assertThat(model instanceof Projection).as(text).isEqualTo(Integer.bitCount(shown) < n);
      assertThat(Variable.of(model)).hasSize(Integer.bitCount(shown));
      assertThat(model instanceof Projection ? enumerated(model) : Math.exp(Inputs.lnZ(model, 1)))
          .as(text)
          .isCloseTo(expected, within(1e-10 * expected));
    }
  }

  @Test
  void aWholeMultiplierDoesNotDependOnBeta() {
    for (int multiplier = 1; multiplier <= 70; multiplier++) {
      Model model = Inputs.model(NETWORK, "p cnf 0 0\nc MUST MULTIPLY BY " + multiplier);
      assertThat(Inputs.lnZ(model, 3)).isCloseTo(Math.log(multiplier), within(1e-12));
    }
  }

  @Test
  void hiddenVariablesAreSearchedWherePropagationCannotDecide() {
    String clauses = "1 2 3 0\n1 2 -3 0\n1 -2 3 0\n1 -2 -3 0\n";
    assertThat(enumerated(Inputs.model(NETWORK, "p cnf 3 4\nc ind 1 0\n" + clauses))).isEqualTo(1);
  }

  @Test
  void aProjectionPutsItsShownSitesFirstAndCannotBeSampled() {
    Model model = Inputs.model(NETWORK, "p pcnf 3 0 1\nvp 2 0\nc MUST MULTIPLY BY 2");
    FactorGraph whole = ((Projection) model).whole();

    assertThat(model.sites()).isEqualTo(2);
    assertThat(IntStream.range(0, whole.sites()).mapToObj(whole::siteName))
        .containsExactly("2", "multiplier.1", "1", "3");
    assertThatThrownBy(() -> model.relaxation(1)).isInstanceOf(RefusalException.class);
  }

  @Test
  void aCachetWeightNearOneKeepsTheDigitsOfItsComplement() {
    Model model = Inputs.model(NETWORK, "p cnf 1 1\nw 1 0.99999999999999999999\n-1 0");
    assertThat(Inputs.lnZ(model, 1)).isCloseTo(Math.log(1e-20), within(1e-12));
  }
}
