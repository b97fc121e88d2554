package org.partita.samplers.internal.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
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
public record ColorBlocks(int[] order, int[] places, List<ColorBlocks.Block> blocks) {
  /** The most sites in a block; few enough for its rows to stay in the first-level cache. */
  public static final int WIDTH = 256;

  private static final int SITES_PER_START = 12;

  /**
   * The places from {@code start} on.
   *
   * @param color its class in a greedy colouring
   * @param links for each j, the place of each site's j-th neighbour
   */
  public record Block(int start, int size, int color, int[][] links) {
    public int degree() {
      return links.length;
    }
  }

  public static ColorBlocks of(Graph graph) {
    int[] colors = greedyColors(graph);
    int[] natural = IntStream.range(0, colors.length).toArray();
    int[] order = sorted(sorted(natural, graph::degree), v -> colors[v]);
    int[] places = new int[order.length];
    for (int place = 0; place < order.length; place++) {
      places[order[place]] = place;
    }
    List<Block> blocks = new ArrayList<>();
    for (int end = 0; end < order.length; ) {
      int start = end;
      int degree = graph.degree(order[start]);
      while (end < order.length
          && end - start < WIDTH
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
  public void load(long lanes, int[] state, long[] words) {
    for (int place = 0; place < order.length; place++) {
      words[place] = (words[place] & ~lanes) | (-state[order[place]] & lanes);
    }
  }

  public void read(int lane, long[] words, int[] state) {
    for (int place = 0; place < order.length; place++) {
      state[order[place]] = (int) (words[place] >>> lane & 1);
    }
  }

  /**
   * About how many times a sweep starts a loop over the j-th neighbours of a block. Each start
   * costs as much as a few dozen sites.
   */
  public static double loops(Graph graph) {
    int[] colors = greedyColors(graph);
    return IntStream.range(0, colors.length)
        .mapToLong(v -> (long) colors[v] << 32 | graph.degree(v))
        .distinct()
        .mapToDouble(kind -> 1 + (int) kind)
        .sum();
  }

  /**
   * The counted nanoseconds of a sweep, from those for a site of each degree. Starting a block's
   * loops costs as much as some more sites.
   */
  public static double cost(Graph graph, IntToDoubleFunction ofDegree) {
    int[] colors = greedyColors(graph);
    int[] sites = new int[graph.maxDegree() + 1];
    int[] classes = new int[sites.length];
    for (int v = 0; v < colors.length; v++) {
      sites[graph.degree(v)]++;
      classes[graph.degree(v)] = Math.max(classes[graph.degree(v)], colors[v] + 1);
    }
    return IntStream.range(0, sites.length)
        .mapToDouble(
            degree ->
                ofDegree.applyAsDouble(degree)
                    * (sites[degree] + SITES_PER_START * Math.min(sites[degree], classes[degree])))
        .sum();
  }

  /** A stable counting sort by a key that is not negative. */
  private static int[] sorted(int[] sites, IntUnaryOperator key) {
    int[] starts = new int[Arrays.stream(sites).map(key).max().orElse(0) + 2];
    for (int site : sites) {
      starts[key.applyAsInt(site) + 1]++;
    }
    for (int i = 1; i < starts.length; i++) {
      starts[i] += starts[i - 1];
    }
    int[] sorted = new int[sites.length];
    for (int site : sites) {
      sorted[starts[key.applyAsInt(site)]++] = site;
    }
    return sorted;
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
