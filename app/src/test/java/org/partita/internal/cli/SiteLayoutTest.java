package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Factor;
import org.partita.api.Graph;
import org.partita.models.Models;

class SiteLayoutTest {
  private static void assertBondsHaveUnitLength(Graph graph, String name) {
    List<SiteLayout.Point> places = SiteLayout.of(Models.ising(graph), name).orElseThrow().places();
    assertThat(places).hasSize(graph.vertices()).doesNotHaveDuplicates();
    for (int edge = 0; edge < graph.edges(); edge++) {
      SiteLayout.Point from = places.get(graph.from(edge));
      SiteLayout.Point to = places.get(graph.to(edge));
      assertThat(Math.hypot(to.x() - from.x(), to.y() - from.y())).isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grid:3x7",
        "grid:6x2",
        "triangular-open:4x5",
        "honeycomb-open:4x5",
        "kagome-open:5x4"
      })
  void neighboursLieOneSpacingApart(String name) {
    assertBondsHaveUnitLength(Models.graph(name), name);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aGridIsFoundHoweverItIsNumbered(int seed) {
    Graph grid = Models.graph("grid:5x" + (1 + seed));
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, grid.vertices()).boxed().toList());
    Collections.shuffle(numbers, new Random(seed));
    assertBondsHaveUnitLength(
        Graph.of(
            grid.vertices(),
            IntStream.range(0, grid.edges()).map(edge -> numbers.get(grid.from(edge))).toArray(),
            IntStream.range(0, grid.edges()).map(edge -> numbers.get(grid.to(edge))).toArray()),
        "grid.txt");
  }

  @Test
  void aTorusKeepsItsRowsAsAGraphAsANetworkAndUnderMatchings() {
    Graph torus = Models.graph("torus:4x6");
    List<Factor> factors =
        IntStream.range(0, torus.edges())
            .mapToObj(
                edge -> new Factor(new int[] {torus.from(edge), torus.to(edge)}, new double[9]))
            .toList();
    SiteLayout layout = SiteLayout.of(Models.independentSets(torus), "").orElseThrow();
    assertThat(layout.places().get(8)).isEqualTo(new SiteLayout.Point(2, 1));
    assertThat(
            SiteLayout.of(
                Models.network(IntStream.range(0, 24).map(site -> 3).toArray(), factors), ""))
        .contains(layout);
    assertThat(SiteLayout.of(Models.matchings(torus), "").orElseThrow().places())
        .hasSize(48)
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cycle:12",
        "grid:12",
        "petersen",
        "torus:4x4x4",
        "complete:6",
        "rook:4x4",
        "random-regular:36,4"
      })
  void otherGraphsHaveNoLayout(String name) {
    assertThat(SiteLayout.of(Models.ising(Models.graph(name)), name)).isEmpty();
  }
}
