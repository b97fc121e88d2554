package org.partita.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Graph;

/**
 * Recognises a square lattice from its bonds: a grid or torus that is numbered row by row, even
 * with some bonds missing, or a whole grid that is numbered in any way.
 */
final class GridFinder {
  private GridFinder() {}

  /**
   * The place of each vertex, if the graph is such a lattice.
   *
   * @param order the vertices in the order of their numbers
   * @param ends the two vertices of each bond in turn
   */
  static Optional<List<SiteLayout.Point>> find(int[] order, int[] ends) {
    // With no more bonds than vertices, chains and rings would pass for lattices.
    if (ends.length / 2 <= order.length) {
      return Optional.empty();
    }
    int[] rank = new int[order.length];
    for (int place = 0; place < order.length; place++) {
      rank[order[place]] = place;
    }
    return rowByRow(rank, ends)
        .or(
            () ->
                rankFromCorners(simpleGraph(order.length, ends))
                    .flatMap(found -> rowByRow(found, ends)));
  }

  private static Optional<List<SiteLayout.Point>> rowByRow(int[] rank, int[] ends) {
    return IntStream.rangeClosed(2, rank.length / 2)
        .filter(width -> rank.length % width == 0 && fits(rank, ends, width))
        .mapToObj(
            width ->
                Arrays.stream(rank).mapToObj(place -> point(place % width, place / width)).toList())
        .findFirst();
  }

  private static SiteLayout.Point point(int column, int row) {
    return new SiteLayout.Point(column, row);
  }

  private static boolean fits(int[] rank, int[] ends, int width) {
    for (int end = 0; end < ends.length; end += 2) {
      int u = rank[ends[end]];
      int v = rank[ends[end + 1]];
      if (steps(u % width, v % width, width) + steps(u / width, v / width, rank.length / width)
          != 1) {
        return false;
      }
    }
    return true;
  }

  private static int steps(int from, int to, int around) {
    return Math.min(Math.abs(to - from), around - Math.abs(to - from));
  }

  /** In a grid, the distances from the two corners of one side fix a vertex's row and column. */
  private static Optional<int[]> rankFromCorners(Graph graph) {
    int[] corners =
        IntStream.range(0, graph.vertices()).filter(v -> graph.degree(v) == 2).toArray();
    if (corners.length != 4) {
      return Optional.empty();
    }
    int[] fromLeft = distances(graph, corners[0]);
    // The furthest corner is the opposite one, so the nearer of any two shares a side with the
    // first.
    int right = fromLeft[corners[1]] <= fromLeft[corners[2]] ? corners[1] : corners[2];
    int[] fromRight = distances(graph, right);
    int side = fromLeft[right];
    int[] rank =
        IntStream.range(0, graph.vertices())
            .map(
                v ->
                    (fromLeft[v] + fromRight[v] - side) / 2 * (side + 1)
                        + (fromLeft[v] - fromRight[v] + side) / 2)
            .toArray();
    int[] sorted = Arrays.stream(rank).sorted().toArray();
    return IntStream.range(0, sorted.length).allMatch(place -> sorted[place] == place)
        ? Optional.of(rank)
        : Optional.empty();
  }

  private static int[] distances(Graph graph, int start) {
    int[] distance = new int[graph.vertices()];
    Arrays.fill(distance, -1);
    distance[start] = 0;
    int[] queue = new int[graph.vertices()];
    queue[0] = start;
    int queued = 1;
    for (int next = 0; next < queued; next++) {
      int vertex = queue[next];
      for (int i = 0; i < graph.degree(vertex); i++) {
        int neighbour = graph.neighbour(vertex, i);
        if (distance[neighbour] < 0) {
          distance[neighbour] = distance[vertex] + 1;
          queue[queued++] = neighbour;
        }
      }
    }
    return distance;
  }

  /** A network may have several tables on one pair. */
  private static Graph simpleGraph(int vertices, int[] ends) {
    long[] sorted =
        IntStream.range(0, ends.length / 2)
            .mapToLong(
                bond ->
                    ((long) Math.min(ends[2 * bond], ends[2 * bond + 1]) << 32)
                        | Math.max(ends[2 * bond], ends[2 * bond + 1]))
            .sorted()
            .toArray();
    long[] pairs =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .mapToLong(i -> sorted[i])
            .toArray();
    return Graph.of(
        vertices,
        Arrays.stream(pairs).mapToInt(pair -> (int) (pair >> 32)).toArray(),
        Arrays.stream(pairs).mapToInt(pair -> (int) pair).toArray());
  }
}
