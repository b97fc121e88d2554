package org.partita.elimination.internal.tables;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.stream.IntStream;
import org.partita.api.Graph;

/**
 * The order in which a matching's constraint chains the edges at each vertex.
 *
 * <p>A hub's chain is a long path through its neighbours. If that path jumped about, it would make
 * a thin graph wide. So all hubs follow one depth-first walk of the graph without them, which runs
 * along each edge at most twice.
 */
final class EdgeChains {
  /** A shorter chain adds little width in any order. */
  private static final int HUB_DEGREE = 32;

  private final Graph graph;
  private final int[] visits;

  EdgeChains(Graph graph) {
    this.graph = graph;
    this.visits = new int[graph.vertices()];
    if (IntStream.range(0, graph.vertices()).anyMatch(this::isHub)) {
      walk();
    }
  }

  private boolean isHub(int vertex) {
    return graph.degree(vertex) > HUB_DEGREE;
  }

  private void walk() {
    Arrays.fill(visits, -1);
    Deque<Integer> stack = new ArrayDeque<>();
    int count = 0;
    for (int root = 0; root < visits.length; root++) {
      for (stack.push(root); !stack.isEmpty(); ) {
        int vertex = stack.pop();
        if (visits[vertex] < 0) {
          visits[vertex] = count++;
          for (int i = 0; !isHub(vertex) && i < graph.degree(vertex); i++) {
            stack.push(graph.neighbour(vertex, i));
          }
        }
      }
    }
  }

  /** The edges at a vertex, in the order of its chain. */
  int[] at(int vertex) {
    IntStream places = IntStream.range(0, graph.degree(vertex));
    if (isHub(vertex)) {
      places =
          places
              .boxed()
              .sorted(Comparator.comparingInt(i -> visits[graph.neighbour(vertex, i)]))
              .mapToInt(i -> i);
    }
    return places.map(i -> graph.edge(vertex, i)).toArray();
  }
}
