package org.partita.estimator.internal.spectrum;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.api.internal.Cancellation;

/**
 * One chain of a spin model that is pushed through every energy, and counts the single-site moves
 * that each level offers.
 *
 * <p>The chain takes any value that keeps its energy under a ceiling, all with the same chance. The
 * ceiling sinks level by level and rises again, and then a floor does the same on the other side.
 * States of one energy are equally likely throughout, and no level is avoided, not even between the
 * two phases of a first-order transition. Source: Rose and Machta, "Equilibrium microcanonical
 * annealing for first-order phase transitions" (2019).
 */
final class CeilingWalk {
  /**
   * The descent ends when the chain has not followed the ceiling for this many times the largest
   * move.
   */
  private static final int PATIENCE = 16;

  private final TransitionCounts.Shape shape;
  private final int states;
  private final int[] firstEdge;
  private final int[] neighbours;
  private final int[] weights;
  private final int[] fields;
  private final int[] state;
  private final int[] savings;
  private final int[] allowed;
  private final long[] counts;
  private final UniformRandomProvider random;
  private int level;
  private int site;
  private long updates;

  /** Starts from a uniform state. Every weight and field must be a multiple of the grid's step. */
  CeilingWalk(
      SpinSystem spins,
      EnergyGrid grid,
      TransitionCounts.Shape shape,
      UniformRandomProvider random) {
    Graph graph = spins.graph();
    this.shape = shape;
    this.random = random;
    this.states = spins.states();
    this.firstEdge = new int[spins.sites() + 1];
    this.neighbours = new int[2 * graph.edges()];
    this.weights = new int[2 * graph.edges()];
    for (int v = 0; v < spins.sites(); v++) {
      firstEdge[v + 1] = firstEdge[v] + graph.degree(v);
      for (int i = 0; i < graph.degree(v); i++) {
        neighbours[firstEdge[v] + i] = graph.neighbour(v, i);
        weights[firstEdge[v] + i] = (int) Math.rint(graph.weight(graph.edge(v, i)) / grid.step());
      }
    }
    this.fields =
        IntStream.range(0, spins.sites())
            .map(v -> (int) Math.rint(spins.field(v) / grid.step()))
            .toArray();
    this.state = IntStream.range(0, spins.sites()).map(v -> random.nextInt(states)).toArray();
    this.savings = new int[states];
    this.allowed = new int[states + 1];
    this.counts = new long[shape.size()];
    this.level = (int) (grid.index(spins.energy(state)) - shape.lowest());
  }

  /** Makes both round trips, with so many updates at each position of the limit. */
  TransitionCounts walk(long dwell) {
    int start = level;
    for (int sign : new int[] {1, -1}) {
      int end = sign > 0 ? 0 : shape.levels() - 1;
      int limit = start;
      while (limit != end && sign * (level - limit) < PATIENCE * shape.reach()) {
        stay(sign, limit, dwell);
        limit -= sign;
      }
      for (limit = sign * level > sign * limit ? level : limit;
          sign * (start - limit) >= 0;
          limit += sign) {
        stay(sign, limit, dwell);
      }
    }
    return new TransitionCounts(Arrays.stream(counts).asDoubleStream().toArray());
  }

  double sweeps() {
    return (double) updates / state.length;
  }

  /**
   * A chain that is beyond the limit may not go further, and its moves are not counted, since it is
   * not in equilibrium.
   */
  private void stay(int sign, int limit, long dwell) {
    for (long update = 0; update < dwell; update++) {
      if (site == 0) {
        Cancellation.check();
      }
      update(sign, sign * (limit - level));
      site = site + 1 == state.length ? 0 : site + 1;
    }
    updates += dwell;
  }

  private void update(int sign, int room) {
    for (int edge = firstEdge[site]; edge < firstEdge[site + 1]; edge++) {
      savings[state[neighbours[edge]]] += weights[edge];
    }
    savings[1] -= fields[site];
    int own = savings[state[site]];
    int row = shape.index(level, 0);
    int tally = room >= 0 ? 1 : 0;
    int most = Math.max(0, room);
    int choices = 0;
    for (int value = 0; value < states; value++) {
      int change = own - savings[value];
      counts[row + change] += tally;
      allowed[choices] = value;
      choices += (sign * change - most - 1) >>> 31;
    }
    int chosen = allowed[random.nextInt(choices)];
    level += own - savings[chosen];
    state[site] = chosen;
    Arrays.fill(savings, 0);
  }
}
