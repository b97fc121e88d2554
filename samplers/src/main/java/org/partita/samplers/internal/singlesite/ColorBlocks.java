package org.partita.samplers.internal.singlesite;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.Graph;

/**
 * The sites in blocks that can be updated at once. No two sites of a block are neighbours, and all
 * have one degree. A kernel can then loop over a block's sites in its innermost loops, which the
 * JIT compiler vectorises.
 *
 * @param order the site at each place
 * @param places the place of each site
 */
record ColorBlocks(int[] order, int[] places, List<ColorBlocks.Block> blocks) {
  /**
   * The places from {@code start} on.
   *
   * @param color its class in a greedy colouring
   * @param links for each j, the place of each site's j-th neighbour
   */
  record Block(int start, int size, int color, int[][] links) {
    int degree() {
      return links.length;
    }
  }

  static ColorBlocks of(Graph graph) {
    int[] colors = greedyColors(graph);
    int[] order =
        IntStream.range(0, graph.vertices())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(v -> colors[v]).thenComparingInt(graph::degree))
            .mapToInt(v -> v)
            .toArray();
    int[] places = new int[order.length];
    for (int place = 0; place < order.length; place++) {
      places[order[place]] = place;
    }
    List<Block> blocks = new ArrayList<>();
    for (int end = 0; end < order.length; ) {
      int start = end;
      int degree = graph.degree(order[start]);
      while (end < order.length
          && end - start < BernoulliBits.BLOCK
          && colors[order[end]] == colors[order[start]]
          && graph.degree(order[end]) == degree) {
        end++;
      }
      int[][] links = new int[degree][end - start];
      for (int j = 0; j < degree; j++) {
        for (int place = start; place < end; place++) {
          links[j][place - start] = places[graph.neighbour(order[place], j)];
        }
      }
      blocks.add(new Block(start, end - start, colors[order[start]], links));
    }
    return new ColorBlocks(order, places, List.copyOf(blocks));
  }

  /**
   * Puts a two-state model's state into some lanes of its words, which are in the order of the
   * places.
   */
  void load(long lanes, int[] state, long[] words) {
    for (int place = 0; place < order.length; place++) {
      words[place] = BitOperations.select(lanes, -state[order[place]], words[place]);
    }
  }

  void read(int lane, long[] words, int[] state) {
    for (int place = 0; place < order.length; place++) {
      state[order[place]] = (int) (words[place] >>> lane & 1);
    }
  }

  /**
   * About how many times a sweep starts a loop over the j-th neighbours of a block. Each start
   * costs as much as a few dozen sites.
   */
  static double loops(Graph graph) {
    int[] colors = greedyColors(graph);
    return IntStream.range(0, colors.length)
        .mapToLong(v -> (long) colors[v] << 32 | graph.degree(v))
        .distinct()
        .mapToDouble(kind -> 1 + (int) kind)
        .sum();
  }

  private static int[] greedyColors(Graph graph) {
    int[] colors = new int[graph.vertices()];
    int[] takenFor = new int[graph.maxDegree() + 2];
    for (int v = 0; v < colors.length; v++) {
      for (int i = 0; i < graph.degree(v); i++) {
        if (graph.neighbour(v, i) < v) {
          takenFor[colors[graph.neighbour(v, i)]] = v + 1;
        }
      }
      while (takenFor[colors[v]] == v + 1) {
        colors[v]++;
      }
    }
    return colors;
  }
}
