package org.partita.models.internal.hamiltonian;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.partita.api.Graph;

/**
 * A vertex for each copy of an edge of a multigraph, joined to the copies that share an end with
 * it.
 */
record LineGraph(Graph graph, Labels labels) {
  /**
   * The weights of {@code multigraph} count the copies. {@code checkEdges} may refuse the size
   * before it is built.
   */
  static LineGraph of(Graph multigraph, Labels names, DoubleConsumer checkEdges) {
    int[] firstCopy = new int[multigraph.edges() + 1];
    List<String> labels = new ArrayList<>();
    for (int e = 0; e < multigraph.edges(); e++) {
      for (int copy = 0; copy < multigraph.weight(e); copy++) {
        labels.add(
            names.of(multigraph.from(e))
                + "--"
                + names.of(multigraph.to(e))
                + (copy == 0 ? "" : " (" + (copy + 1) + ")"));
      }
      firstCopy[e + 1] = labels.size();
    }
    List<int[]> around =
        IntStream.range(0, multigraph.vertices())
            .mapToObj(
                v ->
                    IntStream.range(0, multigraph.degree(v))
                        .map(i -> multigraph.edge(v, i))
                        .flatMap(e -> IntStream.range(firstCopy[e], firstCopy[e + 1]))
                        .toArray())
            .toList();
    checkEdges.accept(
        around.stream().mapToDouble(copies -> (double) copies.length * copies.length / 2).sum());
    long[] pairs =
        around.stream()
            .flatMapToLong(
                copies ->
                    Arrays.stream(copies)
                        .asLongStream()
                        .flatMap(
                            a ->
                                Arrays.stream(copies)
                                    .filter(b -> a < b)
                                    .mapToLong(b -> a << 32 | b)))
            .sorted()
            .distinct()
            .toArray();
    return new LineGraph(
        Graph.of(
            labels.size(),
            Arrays.stream(pairs).mapToInt(pair -> (int) (pair >> 32)).toArray(),
            Arrays.stream(pairs).mapToInt(pair -> (int) pair).toArray()),
        new Labels(labels, 0));
  }
}
