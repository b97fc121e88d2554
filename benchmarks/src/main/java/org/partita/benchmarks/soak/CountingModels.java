package org.partita.benchmarks.soak;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.partita.models.Models;

/** Random colourings, independent sets and matchings. */
final class CountingModels {
  private CountingModels() {}

  static TinyModel colorings(RandomGenerator random) {
    int colors = random.nextInt(2, 7);
    TinyGraph graph = TinyGraph.draw(random, colors > 4 ? 4 : 5, () -> 1);
    Enumeration sum = new Enumeration(graph.vertices(), colors);
    for (TinyGraph.Edge edge : graph.edges()) {
      sum.add(1, state -> state[edge.from()] == state[edge.to()] ? 1 : 0);
    }
    return TinyModel.inCode(
        colors + " colours on " + graph,
        () -> Models.colorings(graph.toGraph(), colors),
        sum.levels());
  }

  static TinyModel independentSets(RandomGenerator random) {
    TinyGraph graph = TinyGraph.draw(random, 8, () -> 1);
    Enumeration sum = subsets(graph.vertices());
    for (TinyGraph.Edge edge : graph.edges()) {
      sum.forbid(state -> state[edge.from()] + state[edge.to()] == 2);
    }
    return TinyModel.inCode(
        graph.toString(), () -> Models.independentSets(graph.toGraph()), sum.levels());
  }

  static TinyModel matchings(RandomGenerator random) {
    TinyGraph graph = TinyGraph.draw(random, 6, () -> 1);
    List<TinyGraph.Edge> edges = graph.edges();
    Enumeration sum = subsets(edges.size());
    for (int i = 0; i < edges.size(); i++) {
      for (int j = 0; j < i; j++) {
        int first = i;
        int second = j;
        if (edges.get(first).touches(edges.get(second))) {
          sum.forbid(state -> state[first] + state[second] == 2);
        }
      }
    }
    return TinyModel.inCode(
        graph.toString(), () -> Models.matchings(graph.toGraph()), sum.levels());
  }

  /** The subsets of some items, with the size as the energy. */
  private static Enumeration subsets(int items) {
    Enumeration sum = new Enumeration(items, 2);
    sum.add(1, state -> Arrays.stream(state).sum());
    return sum;
  }
}
