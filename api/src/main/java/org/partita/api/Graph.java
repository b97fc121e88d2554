package org.partita.api;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** An immutable simple undirected graph on the vertices {@code 0 .. n-1}, with edge weights. */
public final class Graph implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] from;
  private final int[] to;
  private final double[] weights;
  private final int[] firstSlot;
  private final int[] slotEdges;

  private Graph(int[] from, int[] to, double[] weights, int[] firstSlot, int[] slotEdges) {
    this.from = from;
    this.to = to;
    this.weights = weights;
    this.firstSlot = firstSlot;
    this.slotEdges = slotEdges;
  }

  /** A graph whose edge {@code e} joins {@code from[e]} and {@code to[e]} with weight 1. */
  public static Graph of(int vertices, int[] from, int[] to) {
    double[] ones = new double[from.length];
    Arrays.fill(ones, 1);
    return of(vertices, from, to, ones);
  }

  /**
   * A graph whose edge {@code e} joins {@code from[e]} and {@code to[e]}. The arrays are copied.
   *
   * @throws BadInputException on a loop, a repeated edge, an unknown vertex or a weight that is not
   *     finite
   */
  public static Graph of(int vertices, int[] from, int[] to, double[] weights) {
    if (vertices < 0 || from.length != to.length) {
      throw new BadInputException(
          "A graph needs a vertex count of 0 or more, and two ends for each edge.");
    }
    int[] firstSlot = new int[vertices + 1];
    for (int e = 0; e < from.length; e++) {
      if (from[e] == to[e]
          || Math.min(from[e], to[e]) < 0
          || Math.max(from[e], to[e]) >= vertices) {
        throw new BadInputException(
            "Edge " + e + " must join two different vertices from 0 to " + (vertices - 1) + ".");
      }
      firstSlot[from[e] + 1]++;
      firstSlot[to[e] + 1]++;
    }
    for (int v = 0; v < vertices; v++) {
      firstSlot[v + 1] += firstSlot[v];
    }
    int[] next = firstSlot.clone();
    int[] slotEdges = new int[2 * from.length];
    for (int e = 0; e < from.length; e++) {
      slotEdges[next[from[e]]++] = e;
      slotEdges[next[to[e]]++] = e;
    }
    Graph graph =
        new Graph(
            from.clone(), to.clone(), finite(weights.clone(), from.length), firstSlot, slotEdges);
    graph.rejectRepeats();
    return graph;
  }

  private static double[] finite(double[] weights, int edges) {
    boolean valid = weights.length == edges;
    for (double weight : weights) {
      valid &= Double.isFinite(weight);
    }
    if (!valid) {
      throw new BadInputException("Each edge needs one finite weight.");
    }
    return weights;
  }

  /** Sorts the higher ends by their lower ends, since {@link #neighbour} often misses the cache. */
  private void rejectRepeats() {
    int[] starts = new int[vertices() + 1];
    for (int e = 0; e < edges(); e++) {
      starts[Math.min(from[e], to[e])]++;
    }
    for (int v = 0; v < vertices(); v++) {
      starts[v + 1] += starts[v];
    }
    int[] higherEnds = new int[edges()];
    for (int e = edges() - 1; e >= 0; e--) {
      higherEnds[--starts[Math.min(from[e], to[e])]] = Math.max(from[e], to[e]);
    }
    int[] seenFrom = new int[vertices()];
    Arrays.fill(seenFrom, -1);
    for (int v = 0; v < vertices(); v++) {
      for (int i = starts[v]; i < starts[v + 1]; i++) {
        int u = higherEnds[i];
        if (seenFrom[u] == v) {
          throw new BadInputException("The edge " + v + " - " + u + " is given twice.");
        }
        seenFrom[u] = v;
      }
    }
  }

  /** The same edges, each weight replaced by a function of it. */
  public Graph mapWeights(DoubleUnaryOperator function) {
    return new Graph(
        from,
        to,
        finite(Arrays.stream(weights).map(function).toArray(), edges()),
        firstSlot,
        slotEdges);
  }

  public int vertices() {
    return firstSlot.length - 1;
  }

  public int edges() {
    return from.length;
  }

  public int from(int edge) {
    return from[edge];
  }

  public int to(int edge) {
    return to[edge];
  }

  public double weight(int edge) {
    return weights[edge];
  }

  public int degree(int vertex) {
    return firstSlot[vertex + 1] - firstSlot[vertex];
  }

  public int maxDegree() {
    return IntStream.range(0, vertices()).map(this::degree).max().orElse(0);
  }

  /** The {@code i}-th edge at a vertex, for {@code i} below its degree. */
  public int edge(int vertex, int i) {
    return slotEdges[firstSlot[vertex] + i];
  }

  /** The other end of the {@code i}-th edge at a vertex. */
  public int neighbour(int vertex, int i) {
    int edge = edge(vertex, i);
    return from[edge] ^ to[edge] ^ vertex;
  }
}
