package org.partita.samplers.internal.lanes;

import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.Graph;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.UnionFind;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.ColorBlocks;

/**
 * The open edges of the random-cluster form of a two-state ferromagnet, in 64 lanes.
 *
 * <p>With {@code p = 1 - exp(-|beta w|)}, a heat-bath update opens an edge with probability p if
 * other open edges join its ends, and with the lesser probability {@code p / (2 - p)} if not. The
 * two coins are nested, so the update is monotone. Hence a set that starts within a copy's set
 * stays within it, even if its searches for a path give up early. With no limit on the searches,
 * the set follows the heat-bath chain exactly.
 */
final class Bonds {
  private static final int IF_BRIDGE = 0;
  private static final int IF_JOINED = 1;

  /** {@code ladders} has the two probabilities for each block of edges. */
  record Layout(Graph graph, Adjacency adjacency, List<Ladder> ladders) {
    static Layout of(Graph graph, double beta) {
      boolean isUniform = Adjacency.isConstant(graph, Math::abs);
      return new Layout(
          graph,
          Adjacency.of(graph),
          IntStream.iterate(0, first -> first < graph.edges(), first -> first + ColorBlocks.WIDTH)
              .mapToObj(
                  first ->
                      Ladder.of(
                          isUniform ? 1 : blockSize(graph, first),
                          i -> {
                            double p = LogMath.saturation(Math.abs(beta * graph.weight(first + i)));
                            return new double[] {p / (2 - p), p};
                          }))
              .toList());
    }
  }

  private final Graph graph;
  private final List<Ladder> ladders;
  private final long[] open;
  private final long[][] coinRows = new long[2][ColorBlocks.WIDTH];
  private final LaneConnectivity connectivity;
  private final int[] openEdges;

  Bonds(Layout layout) {
    this.graph = layout.graph;
    this.ladders = layout.ladders;
    this.open = new long[graph.edges()];
    this.connectivity = new LaneConnectivity(layout.adjacency, open);
    this.openEdges = new int[graph.edges() + 1];
  }

  private static int blockSize(Graph graph, int first) {
    return Math.min(ColorBlocks.WIDTH, graph.edges() - first);
  }

  /** In some lanes, opens each edge between equal spins with probability p. Closes all others. */
  void draw(long[] spins, long lanes, NestedCoins coins) {
    for (int edge = 0; edge < open.length; edge++) {
      int i = tossIfDue(edge, coins);
      open[edge] =
          coinRows[IF_JOINED][i] & lanes & ~(spins[graph.from(edge)] ^ spins[graph.to(edge)]);
    }
  }

  /**
   * Updates each edge in some lanes. A search that has visited {@code mostSteps} sites gives up.
   */
  void sweep(long lanes, int mostSteps, NestedCoins coins) {
    for (int edge = 0; edge < open.length; edge++) {
      int i = tossIfDue(edge, coins);
      long anyway = coinRows[IF_BRIDGE][i];
      long ifJoined = coinRows[IF_JOINED][i] & ~anyway & lanes;
      open[edge] = 0;
      open[edge] =
          anyway | connectivity.joins(graph.from(edge), graph.to(edge), ifJoined, mostSteps);
    }
  }

  /** Tosses a block's coins at its first edge. Returns the edge's position in its block. */
  private int tossIfDue(int edge, NestedCoins coins) {
    int position = edge % ColorBlocks.WIDTH;
    if (position == 0) {
      Cancellation.check();
      coins.toss(ladders.get(edge / ColorBlocks.WIDTH), coinRows, blockSize(graph, edge));
    }
    return position;
  }

  /** Makes the sets of {@code clusters} those of one lane. */
  void cluster(int lane, UnionFind clusters) {
    // Whether an edge is open cannot be predicted, so the open ones are listed without a branch.
    int count = 0;
    for (int edge = 0; edge < open.length; edge++) {
      openEdges[count] = edge;
      count += (int) (open[edge] >>> lane & 1);
    }
    clusters.reset();
    for (int i = 0; i < count; i++) {
      clusters.join(graph.from(openEdges[i]), graph.to(openEdges[i]));
    }
  }
}
