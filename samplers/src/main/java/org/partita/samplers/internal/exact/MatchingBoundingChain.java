package org.partita.samplers.internal.exact;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Offer;
import org.partita.api.Packing;
import org.partita.api.internal.text.Numbers;
import org.partita.samplers.internal.lanes.LaneSamplers;

/**
 * A bounding chain for heat-bath updates of matchings, one vertex at a time. It tracks the partners
 * that each vertex may have, and whether the vertex may be free.
 *
 * <p>An update first unmatches the vertex. Its options are then to stay free, or to pair with a
 * free neighbour. Each option gets an exponential random key, a neighbour's key is divided by the
 * fugacity {@code exp(-beta)}, and the option with the least key is taken.
 *
 * <p>On a square grid the chain coalesces quickly up to a fugacity of about 2. The method is that
 * of Huber's bounding chains (2004).
 */
public final class MatchingBoundingChain implements BoundingChain {
  /** Below this beta, the keys underflow to zero and tie. */
  private static final double MIN_BETA = -600;

  private final Graph graph;

  /** Whether each end of each edge may have the other as its partner. */
  private final boolean[] mayPair;

  private final boolean[] mayBeFree;

  /** For each vertex, how many partners it may have. */
  private final int[] partners;

  private final double[] keys;
  private double keyScale;

  private MatchingBoundingChain(Graph graph) {
    this.graph = graph;
    this.mayPair = new boolean[2 * graph.edges()];
    this.mayBeFree = new boolean[graph.vertices()];
    this.partners = new int[graph.vertices()];
    this.keys = new double[graph.maxDegree()];
  }

  public static Offer offer(Packing model, Interval betas) {
    if (betas.low() < MIN_BETA) {
      return Offer.declined("it needs beta of at least " + Numbers.brief(MIN_BETA));
    }
    Graph graph = model.graph();
    return LaneSamplers.packing(
        model,
        betas,
        Offer.of(
            new CouplingFromThePast(
                model,
                () -> new MatchingBoundingChain(graph),
                20 + 10.0 * graph.vertices() + 25.0 * graph.edges(),
                "coupling from the past with a bounding chain")));
  }

  @Override
  public void reset(double beta) {
    keyScale = Math.min(Math.exp(beta), 1e300);
    Arrays.fill(mayPair, true);
    Arrays.fill(mayBeFree, true);
    Arrays.setAll(partners, graph::degree);
  }

  @Override
  public void sweep(UniformRandomProvider random) {
    ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
    for (int v = 0; v < partners.length; v++) {
      update(v, exponential);
    }
  }

  private void update(int v, ZigguratSampler.Exponential exponential) {
    double freeKey = exponential.sample();
    double leastPossible = freeKey;
    double leastCertain = freeKey;
    for (int i = 0; i < graph.degree(v); i++) {
      int u = graph.neighbour(v, i);
      boolean pairs = mayPair[end(graph.edge(v, i), u)];
      keys[i] = exponential.sample() * keyScale;
      if (pairs || mayBeFree[u]) {
        leastPossible = Math.min(leastPossible, keys[i]);
        leastCertain =
            partners[u] == (pairs ? 1 : 0) ? Math.min(leastCertain, keys[i]) : leastCertain;
      }
    }
    mayBeFree[v] = freeKey <= leastCertain;
    for (int i = 0; i < graph.degree(v); i++) {
      int u = graph.neighbour(v, i);
      int edge = graph.edge(v, i);
      boolean available = mayPair[end(edge, u)] || mayBeFree[u];
      boolean chosen = available && keys[i] <= leastCertain;
      // The neighbour with the least key is taken whenever it is available, so it cannot end up
      // free.
      mayBeFree[u] = available && keys[i] > leastPossible;
      setPair(edge, u, chosen);
      setPair(edge, v, chosen);
    }
  }

  private int end(int edge, int vertex) {
    return 2 * edge + (graph.from(edge) == vertex ? 0 : 1);
  }

  private void setPair(int edge, int vertex, boolean possible) {
    int end = end(edge, vertex);
    partners[vertex] += (possible ? 1 : 0) - (mayPair[end] ? 1 : 0);
    mayPair[end] = possible;
  }

  @Override
  public boolean hasCoalesced() {
    return IntStream.range(0, partners.length)
        .allMatch(v -> partners[v] + (mayBeFree[v] ? 1 : 0) == 1);
  }

  @Override
  public int[] state(UniformRandomProvider random) {
    return IntStream.range(0, graph.edges()).map(e -> mayPair[2 * e] ? 1 : 0).toArray();
  }
}
