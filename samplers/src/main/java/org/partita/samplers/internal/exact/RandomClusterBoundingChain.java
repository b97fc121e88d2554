package org.partita.samplers.internal.exact;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.UnionFind;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.Lazy;

/**
 * A bounding chain for heat-bath updates of the random-cluster model, whose states are sets of open
 * edges. Giving each cluster of open edges a uniform value turns a sample of that model into a
 * sample of the ferromagnet.
 *
 * <p>The updates are monotone, so it is enough to track the least and the greatest edge set. The
 * two meet within a few sweeps, even at a continuous phase transition. Fields that all favour one
 * value become edges to an extra vertex, the ghost, which is fixed at that value. Source: Propp and
 * Wilson (1996), section 4.2.
 */
public final class RandomClusterBoundingChain implements BoundingChain {
  private static final int LOWER = 1;
  private static final int UPPER = 2;
  private static final int BOTH = LOWER | UPPER;

  /** The model's graph with the ghost as its last vertex. */
  private record GhostGraph(Graph graph, Adjacency adjacency) {
    static GhostGraph of(SpinSystem model) {
      Graph plain = model.graph();
      int[] withField =
          IntStream.range(0, model.sites()).filter(site -> model.field(site) != 0).toArray();
      Graph graph =
          Graph.of(
              model.sites() + 1,
              IntStream.concat(
                      IntStream.range(0, plain.edges()).map(plain::from), Arrays.stream(withField))
                  .toArray(),
              IntStream.concat(
                      IntStream.range(0, plain.edges()).map(plain::to),
                      Arrays.stream(withField).map(site -> model.sites()))
                  .toArray(),
              DoubleStream.concat(
                      IntStream.range(0, plain.edges()).mapToDouble(plain::weight),
                      Arrays.stream(withField).mapToDouble(model::field))
                  .toArray());
      return new GhostGraph(graph, Adjacency.of(graph));
    }
  }

  private final Graph graph;
  private final int states;
  private final int ghostValue;

  /** For each edge, whether it is open in the {@link #LOWER} set and in the {@link #UPPER} set. */
  private final byte[] open;

  private final Connectivity connectivity;
  private final UnionFind clusters;
  private double beta;
  private int undecided;

  private RandomClusterBoundingChain(GhostGraph ghostGraph, int states, int ghostValue) {
    this.graph = ghostGraph.graph;
    this.states = states;
    this.ghostValue = ghostValue;
    this.open = new byte[graph.edges()];
    this.connectivity = new Connectivity(ghostGraph.adjacency, open);
    this.clusters = new UnionFind(graph.vertices());
  }

  public static Offer offer(Model model, Interval betas) {
    if (!(model instanceof SpinSystem spins) || !spins.isFerromagnetic(betas)) {
      return Offer.declined(
          "it needs a ferromagnet: an Ising or Potts model with beta w >= 0 on every edge");
    }
    IntPredicate fieldsHaveSign =
        sign ->
            IntStream.range(0, model.sites())
                .allMatch(
                    site ->
                        sign * betas.low() * spins.field(site) >= 0
                            && sign * betas.high() * spins.field(site) >= 0);
    boolean towardsOne = spins.states() > 1 && fieldsHaveSign.test(-1);
    if (!towardsOne && !(spins.states() <= 2 && fieldsHaveSign.test(1))) {
      return Offer.declined("it needs every field to favour the same single state");
    }
    Lazy<GhostGraph> ghostGraph = new Lazy<>(() -> GhostGraph.of(spins));
    return Offer.of(
        new CouplingFromThePast(
            model,
            () ->
                new RandomClusterBoundingChain(
                    ghostGraph.get(), spins.states(), towardsOne ? 1 : 0),
            20 + 60.0 * (spins.graph().edges() + (spins.hasField() ? model.sites() : 0)),
            "coupling from the past on the random-cluster model"));
  }

  @Override
  public void reset(double beta) {
    this.beta = beta;
    Arrays.fill(open, (byte) UPPER);
    undecided = open.length;
  }

  @Override
  public void sweep(UniformRandomProvider random) {
    double weight = 0;
    double ifConnected = 0;
    double ifBridge = 0;
    for (int e = 0; e < open.length; e++) {
      if (graph.weight(e) != weight) {
        weight = graph.weight(e);
        ifConnected = LogMath.saturation(Math.abs(beta * weight));
        ifBridge = ifConnected / (ifConnected + states * (1 - ifConnected));
      }
      double uniform = random.nextDouble();
      undecided -= open[e] == UPPER ? 1 : 0;
      open[e] = 0;
      int sets =
          uniform < ifBridge
              ? BOTH
              : uniform >= ifConnected ? 0 : setsThatConnect(graph.from(e), graph.to(e));
      open[e] = (byte) sets;
      undecided += sets == UPPER ? 1 : 0;
    }
  }

  private int setsThatConnect(int u, int v) {
    return connectivity.joins(u, v, LOWER)
        ? BOTH
        : undecided > 0 && connectivity.joins(u, v, UPPER) ? UPPER : 0;
  }

  @Override
  public boolean hasCoalesced() {
    return undecided == 0;
  }

  @Override
  public int[] state(UniformRandomProvider random) {
    clusters.reset();
    for (int e = 0; e < open.length; e++) {
      if (open[e] == BOTH) {
        clusters.join(graph.from(e), graph.to(e));
      }
    }
    int ghost = graph.vertices() - 1;
    int[] state = new int[ghost];
    clusters.paint(state, states, random);
    int ghostRoot = clusters.root(ghost);
    Arrays.setAll(state, site -> clusters.root(site) == ghostRoot ? ghostValue : state[site]);
    return state;
  }
}
