package org.partita.samplers.internal.support;

import java.util.function.DoubleUnaryOperator;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.SpinSystem;

/**
 * A graph's neighbour lists in flat arrays, for inner loops. Each pair of a vertex and one of its
 * neighbours has an index, called a slot, into the last three arrays. The slots of vertex {@code v}
 * run from {@code first[v]} up to {@code first[v + 1]}.
 */
public record Adjacency(int[] first, int[] neighbours, int[] edges, double[] weights) {
  public static Adjacency of(Graph graph) {
    int slots = 2 * graph.edges();
    Adjacency adjacency =
        new Adjacency(
            new int[graph.vertices() + 1], new int[slots], new int[slots], new double[slots]);
    int slot = 0;
    for (int v = 0; v < graph.vertices(); v++) {
      for (int i = 0; i < graph.degree(v); i++, slot++) {
        adjacency.neighbours[slot] = graph.neighbour(v, i);
        adjacency.edges[slot] = graph.edge(v, i);
        adjacency.weights[slot] = graph.weight(graph.edge(v, i));
      }
      adjacency.first[v + 1] = slot;
    }
    return adjacency;
  }

  public int vertices() {
    return first.length - 1;
  }

  /** Whether a function of the weight is the same on every edge. */
  public static boolean isConstant(Graph graph, DoubleUnaryOperator ofWeight) {
    double first = ofWeight.applyAsDouble(firstWeight(graph));
    for (int edge = 1; edge < graph.edges(); edge++) {
      if (ofWeight.applyAsDouble(graph.weight(edge)) != first) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a model is a colouring model: no field, and one weight that favours disagreement at
   * every beta of a range.
   */
  public static boolean isColoring(SpinSystem model, Interval betas) {
    return !model.hasField()
        && isConstant(model.graph(), w -> w)
        && model.isFerromagnetic(new Interval(-betas.high(), -betas.low()));
  }

  /** The weight of the first edge, or 0 if there is none. */
  public static double firstWeight(Graph graph) {
    return graph.edges() == 0 ? 0 : graph.weight(0);
  }
}
