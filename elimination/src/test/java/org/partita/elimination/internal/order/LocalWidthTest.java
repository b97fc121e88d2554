package org.partita.elimination.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.partita.api.Graph;

class LocalWidthTest {
  private static Graph cylinder(int girth, int length) {
    int vertices = girth * length;
    return Graph.of(
        vertices,
        IntStream.concat(IntStream.range(0, vertices), IntStream.range(girth, vertices)).toArray(),
        IntStream.concat(
                IntStream.range(0, vertices).map(v -> v - v % girth + (v + 1) % girth),
                IntStream.range(0, vertices - girth))
            .toArray());
  }

  private static Graph tree(int vertices, IntUnaryOperator parent) {
    return Graph.of(
        vertices,
        IntStream.range(1, vertices).toArray(),
        IntStream.range(1, vertices).map(parent).toArray());
  }

  @Test
  void aLargeLatticeIsTooWideUnlessItsSitesCannotInteract() {
    Graph lattice = cylinder(120, 120);
    assertThat(LocalWidth.isTooWide(lattice, 2)).isTrue();
    assertThat(LocalWidth.isTooWide(lattice, 1)).isFalse();
    assertThat(LocalWidth.isTooWide(lattice.mapWeights(weight -> 0), 2)).isFalse();
  }

  @Test
  void aStripIsTooWideOnlyWithManyStates() {
    assertThat(LocalWidth.isTooWide(cylinder(12, 1000), 2)).isFalse();
    assertThat(LocalWidth.isTooWide(cylinder(12, 1000), 10)).isTrue();
  }

  @Test
  void treesAreThinHoweverBushy() {
    assertThat(LocalWidth.isTooWide(tree(20_000, v -> 0), 5)).isFalse();
    assertThat(LocalWidth.isTooWide(tree(20_000, v -> (v - 1) / 3), 5)).isFalse();
  }
}
