package org.partita.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphTest {
  @Test
  void listsEachEdgeAtBothEnds() {
    Graph path = Graph.of(4, new int[] {0, 2}, new int[] {1, 1}, new double[] {5, -7});
    assertThat(IntStream.range(0, 4).map(path::degree)).containsExactly(1, 2, 1, 0);
    assertThat(path.neighbour(1, 1)).isEqualTo(2);
    assertThat(path.weight(path.edge(2, 0))).isEqualTo(-7);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 1, different vertices",
    "0, 3, 1, different vertices",
    "1, 0, 1, twice",
    "1, 2, NaN, finite"
  })
  void refusesWhatIsNotASimpleGraph(int from, int to, double weight, String message) {
    assertThatThrownBy(
            () -> Graph.of(3, new int[] {0, from}, new int[] {1, to}, new double[] {1, weight}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
