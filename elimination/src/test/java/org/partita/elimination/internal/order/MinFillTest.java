package org.partita.elimination.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinFillTest {
  /** The hubs come first, and each is joined to every vertex of a rim, which may be a cycle. */
  private static InteractionGraph hubs(int hubs, int rim, boolean isCycle) {
    List<int[]> scopes = new ArrayList<>();
    for (int v = 0; v < rim; v++) {
      for (int hub = 0; hub < hubs; hub++) {
        scopes.add(new int[] {hub, hubs + v});
      }
      if (isCycle) {
        scopes.add(new int[] {hubs + v, hubs + (v + 1) % rim});
      }
    }
    return InteractionGraph.of(
        IntStream.generate(() -> 2).limit((long) hubs + rim).toArray(), scopes);
  }

  @ParameterizedTest
  @CsvSource({"1, true, 3", "2, false, 2", "3, false, 3", "5, true, 7"})
  void hubsGetTheLeastWidthInLinearWork(int hubs, boolean isCycle, int width) {
    for (int rim : new int[] {300, 40_000}) {
      InteractionGraph graph = hubs(hubs, rim, isCycle);
      MinFill search = new MinFill(graph, false, 0, 1);
      assertThat(graph.width(search.order(Double.POSITIVE_INFINITY, Long.MAX_VALUE)))
          .isEqualTo(width);
      assertThat(search.steps()).isLessThan(2000L * hubs * rim);
    }
  }

  @Test
  void theWidthOfABadOrderIsKnownBeyondAnyTable() {
    assertThat(hubs(2, 5000, false).width(IntStream.range(0, 5002).toArray())).isEqualTo(5000);
  }
}
