package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Graph;
import org.partita.api.internal.LogMath;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.ColorBlocks;
import org.partita.samplers.internal.support.Lazy;

/**
 * Bounding chains for heat-bath updates of matchings, one vertex at a time. They track which edges
 * may be in the matching, and which vertices may be free.
 *
 * <p>An update unmatches the vertex, and puts its options in a random order: each next one is drawn
 * from those left, with weight 1 for staying free and the fugacity for each neighbour. A copy takes
 * the first option that is open to it. Among any set of options, each comes first in proportion to
 * its weight, so this is the heat-bath update. The order is made by shuffling the neighbours, and
 * then drawing how many of them precede staying free.
 *
 * <p>A neighbour may be available if it may be free or paired with the vertex. It surely is if it
 * can have no other partner. An option may be taken only if none before it is sure. A neighbour may
 * end up free only if it may be available and an option before it may be.
 *
 * <p>A vertex of degree d costs about {@code d^2} word operations. The method is that of Huber's
 * bounding chains (2004).
 */
final class MatchingLanes implements LaneChain {
  private static final int MOST_DEGREE = 64;

  private record Layout(ColorBlocks colored, Adjacency adjacency, int edges, int maxDegree) {}

  private final ColorBlocks colored;
  private final int[] first;
  private final int[] neighbours;
  private final int[] edges;
  private final long[] mayPair;
  private final long[] mayBeFree;

  /** For each k, the chances that the k-th neighbour is inserted before each earlier one. */
  private final Ladder[] insertions;

  /** For each degree, the chances that each rank precedes staying free. */
  private final Ladder[] precedences;

  private final long[][][] swapRows;
  private final long[][] precedenceRows;

  /** Two words for each neighbour of the current vertex, which the shuffle moves together. */
  private final long[] options;

  private long lanes;

  private MatchingLanes(Layout layout, double beta) {
    int degree = layout.maxDegree;
    this.colored = layout.colored;
    this.first = layout.adjacency.first();
    this.neighbours = layout.adjacency.neighbours();
    this.edges = layout.adjacency.edges();
    this.mayPair = new long[layout.edges];
    this.mayBeFree = new long[layout.adjacency.vertices()];
    this.insertions = new Ladder[degree];
    this.precedences = new Ladder[degree + 1];
    this.swapRows = new long[degree][][];
    int width = Math.min(ColorBlocks.WIDTH, mayBeFree.length);
    this.precedenceRows = new long[degree][width];
    this.options = new long[2 * degree];
    Arrays.setAll(
        insertions,
        k -> Ladder.of(IntStream.rangeClosed(1, k).mapToDouble(j -> j / (k + 1.0)).toArray()));
    Arrays.setAll(precedences, d -> precedence(d, beta));
    Arrays.setAll(swapRows, k -> new long[k][width]);
  }

  /** Empty if the degrees are too high for ladders. */
  static Optional<Recipe<LaneChain>> recipe(Graph graph, double beta) {
    if (graph.maxDegree() > MOST_DEGREE) {
      return Optional.empty();
    }
    Lazy<Layout> layout =
        new Lazy<>(
            () ->
                new Layout(
                    ColorBlocks.of(graph), Adjacency.of(graph), graph.edges(), graph.maxDegree()));
    return Optional.of(
        new Recipe<>(
            () -> new MatchingLanes(layout.get(), beta),
            ColorBlocks.cost(graph, degree -> 5 + 15.0 * degree + 5.0 * degree * degree)));
  }

  private static Ladder precedence(int degree, double beta) {
    double[] chances = new double[degree];
    double chance = 1;
    for (int rank = 0; rank < degree; rank++) {
      chance *= LogMath.logistic(Math.log(degree - rank) - beta);
      chances[rank] = chance;
    }
    return Ladder.of(chances);
  }

  @Override
  public void reset(long lanes) {
    this.lanes = lanes;
    Arrays.fill(mayPair, -1L);
    Arrays.fill(mayBeFree, -1L);
  }

  @Override
  public long sweep(NestedCoins coins) {
    for (ColorBlocks.Block block : colored.blocks()) {
      int degree = block.degree();
      for (int k = 1; k < degree; k++) {
        coins.toss(insertions[k], swapRows[k], block.size());
      }
      if (degree > 0) {
        coins.toss(precedences[degree], precedenceRows, block.size());
      }
      for (int i = 0; i < block.size(); i++) {
        update(colored.order()[block.start() + i], degree, i);
      }
    }
    return undecided();
  }

  private void update(int v, int degree, int position) {
    for (int j = 0; j < degree; j++) {
      int u = neighbours[first[v] + j];
      int edge = edges[first[v] + j];
      long pair = mayPair[edge];
      mayPair[edge] = 0;
      long others = 0;
      for (int slot = first[u]; slot < first[u + 1]; slot++) {
        others |= mayPair[edges[slot]];
      }
      options[2 * j] = pair | mayBeFree[u];
      options[2 * j + 1] = ~others;
    }
    for (int k = 1; k < degree; k++) {
      for (int j = k - 1; j >= 0; j--) {
        swap(j, swapRows[k][j][position]);
      }
    }
    mayBeFree[v] = choose(degree, position);
    for (int k = degree - 1; k > 0; k--) {
      for (int j = 0; j < k; j++) {
        swap(j, swapRows[k][j][position]);
      }
    }
    for (int j = 0; j < degree; j++) {
      mayPair[edges[first[v] + j]] = options[2 * j];
      mayBeFree[neighbours[first[v] + j]] = options[2 * j + 1];
    }
  }

  /**
   * Turns "may be available" and "has no other partner" at each rank into "may be taken" and "may
   * be left free". Returns the lanes in which the vertex may stay free.
   */
  private long choose(int degree, int position) {
    long possibleBefore = 0;
    long sureBefore = 0;
    for (int rank = 0; rank < degree; rank++) {
      long precedes = precedenceRows[rank][position];
      long available = options[2 * rank];
      long sure = available & options[2 * rank + 1];
      options[2 * rank] = available & precedes & ~sureBefore;
      options[2 * rank + 1] = available & (possibleBefore | ~precedes);
      possibleBefore |= available;
      sureBefore |= sure & precedes;
    }
    return ~sureBefore;
  }

  /** Exchanges a rank with the next in some lanes. */
  private void swap(int rank, long where) {
    long firsts = (options[2 * rank] ^ options[2 * rank + 2]) & where;
    long seconds = (options[2 * rank + 1] ^ options[2 * rank + 3]) & where;
    options[2 * rank] ^= firsts;
    options[2 * rank + 1] ^= seconds;
    options[2 * rank + 2] ^= firsts;
    options[2 * rank + 3] ^= seconds;
  }

  /** Counts the vertices that have more than one option left. */
  private long undecided() {
    long undecided = 0;
    for (int v = 0; v < mayBeFree.length; v++) {
      long one = mayBeFree[v];
      long several = 0;
      for (int slot = first[v]; slot < first[v + 1]; slot++) {
        several |= one & mayPair[edges[slot]];
        one |= mayPair[edges[slot]];
      }
      undecided += Long.bitCount(several & lanes);
    }
    return undecided;
  }

  @Override
  public long[][] planes() {
    return new long[][] {mayPair.clone()};
  }
}
