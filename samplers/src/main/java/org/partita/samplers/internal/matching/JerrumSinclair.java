package org.partita.samplers.internal.matching;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.MixingBound;
import org.partita.api.Model;
import org.partita.api.Move;
import org.partita.api.Offer;
import org.partita.api.Packing;
import org.partita.samplers.internal.support.CostedKernel;

/**
 * The lazy Metropolis chain on matchings. Each step does nothing with probability 1/2, and
 * otherwise picks an edge uniformly. It proposes to remove the edge if it is in the matching, to
 * add it if both ends are free, and to swap it for the adjacent matched edge if only one end is
 * free.
 *
 * <p>The chain applies to every graph and beta. For n vertices, m edges and the fugacity {@code
 * lambda = exp(-beta)}, the method of canonical paths shows that {@code 2 m n max(1, lambda)^2 (ln
 * Z / 2 + ln(1 / (2 tv)))} steps from the empty matching reach total-variation distance tv. A sweep
 * is m steps, each of constant cost. Source: Jerrum and Sinclair, SIAM Journal on Computing 18
 * (1989).
 */
public final class JerrumSinclair implements Move {
  private static final int FREE = -1;

  private final Graph graph;

  /** For each vertex, the edge of the matching that covers it, or {@link #FREE}. */
  private final int[] cover;

  private JerrumSinclair(Graph graph) {
    this.graph = graph;
    this.cover = new int[graph.vertices()];
  }

  public static Offer offer(Model model) {
    if (!(model instanceof Packing packing) || packing.kind() != Packing.Kind.MATCHINGS) {
      return Offer.declined("it samples matchings only");
    }
    Graph graph = packing.graph();
    Kernel moves = Kernel.of(model, () -> new JerrumSinclair(graph));
    return Offer.of(
        new CostedKernel(moves::newChains, 10 + 12.0 * graph.edges(), 2), new Bound(graph));
  }

  @Override
  public void sweep(int[] state, double beta, UniformRandomProvider random) {
    Arrays.fill(cover, FREE);
    for (int e = 0; e < state.length; e++) {
      if (state[e] == 1) {
        set(state, e, 1);
      }
    }
    double fugacity = Math.exp(-beta);
    for (int step = 0; step < state.length; step++) {
      int e = random.nextInt(2 * state.length);
      if (e >= state.length) {
        continue;
      }
      int left = cover[graph.from(e)];
      int right = cover[graph.to(e)];
      if (left == e) {
        if (random.nextDouble() * fugacity < 1) {
          set(state, e, 0);
        }
      } else if (left == FREE && right == FREE) {
        if (random.nextDouble() < fugacity) {
          set(state, e, 1);
        }
      } else if (left == FREE || right == FREE) {
        set(state, Math.max(left, right), 0);
        set(state, e, 1);
      }
    }
  }

  private void set(int[] state, int edge, int value) {
    state[edge] = value;
    cover[graph.from(edge)] = value == 1 ? edge : FREE;
    cover[graph.to(edge)] = value == 1 ? edge : FREE;
  }

  private record Bound(Graph graph) implements MixingBound {
    @Override
    public double sweeps(Interval betas, double distance) {
      double fugacity = Math.exp(-betas.low());
      // Z is unknown, so this is an upper bound on ln Z / 2 from the degrees.
      double halfLogZ =
          IntStream.range(0, graph.vertices())
                  .filter(v -> graph.degree(v) > 0)
                  .mapToDouble(v -> Math.log1p(fugacity * graph.degree(v)))
                  .sum()
              / 4;
      return Math.max(
          1,
          Math.ceil(
              2.0
                  * graph.vertices()
                  * Math.pow(Math.max(1, fugacity), 2)
                  * (halfLogZ - Math.log(2 * distance))));
    }

    @Override
    public String source() {
      return "the canonical-path bound of Jerrum and Sinclair";
    }
  }
}
