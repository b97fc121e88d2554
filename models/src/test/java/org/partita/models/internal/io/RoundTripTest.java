package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.partita.api.FactorGraph;
import org.partita.api.Model;

/**
 * Random models, written in the formats that {@code GraphWriters} does not cover, read back, and
 * compared with enumeration.
 */
class RoundTripTest {
  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String cells(int from, int to, String separator, IntFunction<Object> cell) {
    return IntStream.range(from, to)
        .mapToObj(i -> cell.apply(i).toString())
        .collect(Collectors.joining(separator));
  }

  private static void assertReads(String settings, String text, double z) {
    assertThat(Inputs.lnZ(Inputs.model(settings, text), 1))
        .as(text)
        .isCloseTo(Math.log(z), within(1e-9));
  }

  /**
   * The sum over states of exp(-H), for H over the upper triangle and the diagonal, with variables
   * of two values.
   */
  private static double sum(double[][] upper, int low) {
    int n = upper.length;
    return IntStream.range(0, 1 << n)
        .mapToDouble(
            state -> {
              IntUnaryOperator value = i -> (state >> i & 1) == 1 ? 1 : low;
              return Math.exp(
                  -IntStream.range(0, n * n)
                      .mapToDouble(
                          k ->
                              upper[k / n][k % n]
                                  * value.applyAsInt(k / n)
                                  * (k / n == k % n ? 1 : value.applyAsInt(k % n)))
                      .sum());
            })
        .sum();
  }

  @Property(tries = 40, seed = "11")
  void matricesAndQubos(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 4 + random.nextInt(4);
    double[][] j = new double[n][n];
    int[] set =
        IntStream.range(0, n * n)
            .filter(k -> k == 1 || (k / n <= k % n && random.nextBoolean()))
            .toArray();
    Arrays.stream(set).forEach(k -> j[k / n][k % n] = random.nextGaussian());
    BiFunction<Integer, Integer, Double> full = (a, b) -> j[Math.min(a, b)][Math.max(a, b)];
    for (String text :
        List.of(
            rows(n, a -> cells(0, n, " ", b -> full.apply(a, b))),
            rows(n, a -> cells(0, n, ",", b -> j[a][b])),
            n + "\n" + rows(n, a -> cells(0, a + 1, "\t", b -> j[b][a])),
            ","
                + cells(0, n, ",", b -> "s" + b)
                + "\n"
                + rows(n, a -> "s" + a + "," + cells(0, n, ",", b -> full.apply(a, b))),
            "%%MatrixMarket matrix array real general\n"
                + n
                + " "
                + n
                + "\n"
                + rows(n * n, k -> "" + j[k % n][k / n]))) {
      assertReads("ising convention=annealer", text, sum(j, -1));
    }
    assertReads(
        "ising convention=annealer fields=" + cells(0, n, "~", a -> j[a][a]),
        rows(n, a -> cells(0, n, " ", b -> a == b ? 0 : j[a][b])),
        sum(j, -1));
    assertReads(
        "ising convention=qubo",
        rows(n, a -> cells(0, n, " ", b -> full.apply(a, b) / (a == b ? 1 : 2))),
        sum(j, 0));
    assertReads(
        "ising",
        "p qubo 0 "
            + n
            + " 0 "
            + set.length
            + "\n"
            + rows(
                set.length, i -> set[i] / n + " " + set[i] % n + " " + j[set[i] / n][set[i] % n]),
        sum(j, 0));
    assertReads(
        "ising format=qs",
        n
            + " "
            + set.length
            + "\n"
            + rows(
                set.length,
                i ->
                    (set[i] / n + 1)
                        + " "
                        + (set[i] % n + 1)
                        + " "
                        + j[set[i] / n][set[i] % n] / (set[i] / n == set[i] % n ? 1 : 2)),
        sum(j, 0));

    Arrays.stream(set).filter(k -> k / n >= 2 || k % n < 2).forEach(k -> j[k / n][k % n] = 0);
    assertReads(
        "ising convention=annealer format=bipartite",
        rows(2, a -> cells(2, n, " ", b -> j[a][b])),
        sum(j, -1));
  }

  @Property(tries = 40, seed = "12")
  void listsOfNeighbours(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 2 + random.nextInt(7);
    double[][] j = new double[n][n];
    int[] set =
        IntStream.range(0, n * n)
            .filter(k -> k == 1 || (k / n < k % n && random.nextBoolean()))
            .toArray();
    Arrays.stream(set).forEach(k -> j[k / n][k % n] = 1);
    String annealer = "ising convention=annealer";
    assertReads(
        annealer + " format=metis",
        n
            + " "
            + set.length
            + "\n"
            + rows(n, a -> cells(0, n, "", b -> j[a][b] + j[b][a] == 0 ? "" : " " + (b + 1))),
        sum(j, -1));
    assertReads(
        annealer + " format=adjacency-list",
        rows(n, a -> a + cells(0, n, "", b -> j[a][b] == 0 ? "" : " " + b)),
        sum(j, -1));
    assertReads(
        annealer,
        "p tw "
            + n
            + " "
            + set.length
            + "\n"
            + rows(set.length, i -> (set[i] / n + 1) + " " + (set[i] % n + 1)),
        sum(j, -1));
  }

  @Property(tries = 150, seed = "13")
  void formulasMatchBruteForce(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(13);
    List<int[]> clauses =
        Stream.generate(
                () ->
                    random
                        .ints(
                            random.nextInt(40) == 0
                                ? 0
                                : 1 + random.nextInt(random.nextBoolean() ? 4 : 25),
                            1,
                            n + 1)
                        .map(v -> v % 3 == seed % 3 || random.nextInt(12) == 0 ? -v : v)
                        .toArray())
            .limit(random.nextInt(8))
            .toList();
    long count =
        IntStream.range(0, 1 << n)
            .filter(
                state ->
                    clauses.stream()
                        .allMatch(
                            clause ->
                                Arrays.stream(clause)
                                    .anyMatch(
                                        literal ->
                                            ((state >> (Math.abs(literal) - 1) & 1) == 1)
                                                == (literal > 0))))
            .count();
    String text =
        "p cnf "
            + n
            + " "
            + clauses.size()
            + "\n"
            + rows(
                clauses.size(),
                c -> cells(0, clauses.get(c).length, " ", i -> clauses.get(c)[i]) + " 0");
    assertThat(Math.exp(Inputs.lnZ(Inputs.model("markov-network", text), 1)))
        .as(text)
        .isCloseTo((double) count, within(1e-7));
  }

  @Example
  void aClauseOfFortyLiteralsNeedsOnlySmallTables() {
    Model model =
        Inputs.model("markov-network", "p cnf 41 2\n" + cells(1, 41, " ", v -> v) + " 0\n-1 0");
    assertThat(((FactorGraph) model).factors()).allMatch(table -> table.energies().length <= 32);
    assertThat(Inputs.lnZ(model, 1)).isCloseTo(Math.log(0x1p40 - 2), within(1e-13));
  }

  /** Two parents of different sizes and their child, with the child observed. */
  @Property(tries = 40, seed = "14")
  void bayesianNetworks(@ForAll long seed) {
    Random random = new Random(seed);
    int a = 2 + random.nextInt(3);
    int b = 2 + random.nextInt(3);
    double[] yes = random.doubles((long) a * b).toArray();
    double[] prior = IntStream.range(0, b).mapToDouble(i -> 2.0 * (i + 1) / b / (b + 1)).toArray();
    double z = IntStream.range(0, a * b).mapToDouble(k -> yes[k] / a * prior[k % b]).sum();
    String head =
        "variable a { type discrete ["
            + a
            + "] {"
            + cells(0, a, ",", i -> "s" + i)
            + "}; }\nvariable b { type discrete ["
            + b
            + "] {"
            + cells(0, b, ",", i -> "s" + i)
            + "}; }\nvariable c { type discrete [2] {yes, no}; }\nprobability (a) { table "
            + cells(0, a, ",", i -> 1.0 / a)
            + "; }\nprobability (b) { table "
            + cells(0, b, ",", i -> prior[i])
            + "; }\nprobability (c | a, b) {";
    assertReads(
        "markov-network observe=c=yes",
        head
            + rows(
                a * b,
                k ->
                    "(s"
                        + k % a
                        + ", s"
                        + k / a
                        + ") "
                        + yes[k % a * b + k / a]
                        + ", "
                        + (1 - yes[k % a * b + k / a])
                        + ";")
            + "}",
        z);
    assertReads(
        "markov-network observe=c=yes",
        head
            + "table "
            + cells(0, 2 * a * b, " ", k -> k < a * b ? yes[k] : 1 - yes[k - a * b])
            + "; }",
        z);
    for (String format : List.of("uai", "lg")) {
      DoubleUnaryOperator entry = p -> format.equals("lg") ? Math.log(p) : p;
      assertReads(
          "markov-network observe=2=0 format=" + format,
          "BAYES 3 "
              + a
              + " "
              + b
              + " 2 3 1 0 1 1 3 0 1 2 "
              + a
              + " "
              + cells(0, a, " ", i -> entry.applyAsDouble(1.0 / a))
              + " "
              + b
              + " "
              + cells(0, b, " ", i -> entry.applyAsDouble(prior[i]))
              + " "
              + 2 * a * b
              + " "
              + cells(
                  0,
                  2 * a * b,
                  " ",
                  k -> entry.applyAsDouble(k % 2 == 0 ? yes[k / 2] : 1 - yes[k / 2])),
          z);
    }
  }

  @Property(tries = 40, seed = "15")
  void spectra(@ForAll long seed) {
    double[] counts = new Random(seed).doubles(6, 1, 1e6).toArray();
    double z = IntStream.range(0, 6).mapToDouble(e -> counts[e] * Math.exp(-e)).sum();
    assertReads("spectrum", "E,g\n" + rows(6, e -> e + "," + counts[e]), z);
    assertReads("spectrum", "# energy  ln g(E)\n" + rows(6, e -> e + " " + Math.log(counts[e])), z);
    assertReads("spectrum format=log10-counts", rows(6, e -> e + "\t" + Math.log10(counts[e])), z);
  }
}
