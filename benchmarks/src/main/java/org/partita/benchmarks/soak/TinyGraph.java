package org.partita.benchmarks.soak;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.partita.api.Graph;

/** A random simple graph, which may have isolated vertices or no edges at all. */
record TinyGraph(int vertices, List<Edge> edges) {
  /** Matchings are enumerated over all the subsets of the edges. */
  private static final int MOST_EDGES = 11;

  record Edge(int from, int to, double weight) {
    boolean touches(Edge other) {
      return from == other.from || from == other.to || to == other.from || to == other.to;
    }

    @Override
    public String toString() {
      return from + "-" + to + ": " + weight;
    }
  }

  static TinyGraph draw(RandomGenerator random, int mostVertices, DoubleSupplier weight) {
    int vertices = Draws.chance(random, 0.03) ? 1 : random.nextInt(2, mostVertices + 1);
    double density = random.nextDouble(0.35, 1);
    List<Edge> edges = new ArrayList<>();
    for (int from = 0; from < vertices; from++) {
      for (int to = from + 1; to < vertices && edges.size() < MOST_EDGES; to++) {
        if (Draws.chance(random, density)) {
          edges.add(new Edge(from, to, weight.getAsDouble()));
        }
      }
    }
    return new TinyGraph(vertices, edges);
  }

  Graph toGraph() {
    return Graph.of(
        vertices,
        edges.stream().mapToInt(Edge::from).toArray(),
        edges.stream().mapToInt(Edge::to).toArray(),
        edges.stream().mapToDouble(Edge::weight).toArray());
  }
}
