package org.partita.models.internal.io.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Graph;
import org.partita.models.Models;
import org.partita.models.internal.io.Inputs;
import org.partita.models.internal.io.Line;

class LatticeTest {
  /**
   * Sites are placed in the plane, and joined wherever they are one bond apart, around the torus or
   * not.
   */
  @ParameterizedTest
  @CsvSource({
    "triangular, 4, 6, 0 0",
    "honeycomb, 3, 3, 0 0 0.333333333 0.333333333",
    "kagome, 3, 4, 0 0 0.5 0 0 0.5"
  })
  void bondsJoinNearestNeighbours(String name, int rows, int degree, String basis) {
    double[] cell = Line.words(basis).stream().mapToDouble(Double::parseDouble).toArray();
    int size = cell.length / 2;
    int columns = rows + 1;
    double bond = name.equals("honeycomb") ? 1.0 / 3 : name.equals("kagome") ? 0.25 : 1;
    for (boolean periodic : List.of(true, false)) {
      Graph graph = Models.graph(name + (periodic ? ":" : "-open:") + rows + "x" + columns);
      int n = rows * columns * size;
      assertThat(graph.vertices()).isEqualTo(n);
      assertThat(
              IntStream.range(0, graph.edges())
                  .map(e -> graph.from(e) * n + graph.to(e))
                  .sorted()
                  .toArray())
          .containsExactly(
              IntStream.range(0, n * n)
                  .filter(
                      pair -> {
                        int u = pair / n;
                        int v = pair % n;
                        int rowsApart = u / size / columns - v / size / columns;
                        double x = rowsApart + cell[2 * (u % size)] - cell[2 * (v % size)];
                        double y =
                            u / size % columns
                                - v / size % columns
                                + cell[2 * (u % size) + 1]
                                - cell[2 * (v % size) + 1];
                        x = periodic ? Math.IEEEremainder(x, rows) : x;
                        y = periodic ? Math.IEEEremainder(y, columns) : y;
                        return u < v && Math.abs(x * x + x * y + y * y - bond) < 1e-6;
                      })
                  .toArray());
      assertThat(
              periodic
                  ? IntStream.range(0, n).map(graph::degree).min().orElseThrow()
                  : graph.maxDegree())
          .isEqualTo(degree);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "triangular:3x4",
        "triangular:1x2",
        "honeycomb:2x3",
        "honeycomb-open:2x2",
        "kagome:2x2",
        "kagome:1x1"
      })
  void theSumMatchesEnumeration(String name) {
    Graph graph = Models.graph(name);
    double z =
        IntStream.range(0, 1 << graph.vertices())
            .mapToDouble(
                state ->
                    Math.exp(
                        0.6
                            * (double)
                                IntStream.range(0, graph.edges())
                                    .filter(
                                        e ->
                                            (state >> graph.from(e) & 1)
                                                != (state >> graph.to(e) & 1))
                                    .count()))
            .sum();
    assertThat(Inputs.lnZ(Models.ising(graph), -0.6)).isCloseTo(Math.log(z), within(1e-10));
  }
}
