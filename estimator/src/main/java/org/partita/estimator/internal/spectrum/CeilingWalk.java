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
 * <p>The chain weighs all states under a ceiling alike. Above it their weight falls faster than
 * their number can grow, but not to 0, so that no state is cut off. The ceiling sinks level by
 * level and rises again, and then a floor does the same on the other side. States of one energy are
 * equally likely throughout, and no level is avoided, not even between the two phases of a
 * first-order transition. Source: Rose and Machta, "Equilibrium microcanonical annealing for
 * first-order phase transitions" (2019).
 */
final class CeilingWalk {
  /**
   * The descent ends when the chain has not followed the ceiling for this many times the largest
   * move.
   */
  private static final int PATIENCE = 16;

  /** Only a chain that is far beyond the limit could gain more, and its weights would overflow. */
  private static final int LARGEST_POWER = 16;

  private final TransitionCounts.Shape shape;
  private final int states;
  private final int[] firstEdge;
  private final int[] neighbours;
  private final int[] weights;
  private final int[] fields;
  private final int[] state;
  private final int[] savings;
  private final double[] cumulative;

  /**
   * The weight of a state that is further beyond the limit than the present one, by each amount
   * from minus the reach.
   */
  private final double[] penalties;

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
    this.cumulative = new double[states];
    this.penalties =
        IntStream.rangeClosed(-shape.reach(), shape.reach())
            .mapToDouble(
                more -> Math.pow((double) spins.sites() * states, -Math.max(-LARGEST_POWER, more)))
            .toArray();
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
   * The moves of a chain that lags far behind the limit are not counted, since it is not in
   * equilibrium.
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
    int tally = room >= -shape.reach() ? 1 : 0;
    int unpenalised = shape.reach() - Math.max(0, -room);
    double total = 0;
    for (int value = 0; value < states; value++) {
      int change = own - savings[value];
      int excess = sign * change - room;
      counts[row + change] += tally;
      total += penalties[unpenalised + (excess & ~(excess >> 31))];
      cumulative[value] = total;
    }
    long target = Double.doubleToRawLongBits(total * random.nextDouble());
    int chosen = 0;
    // Positive doubles have the order of their bits, which can be compared with no branch.
    for (int value = 0; value < states - 1; value++) {
      chosen += (int) ((Double.doubleToRawLongBits(cumulative[value]) - target - 1) >>> 63);
    }
    level += own - savings[chosen];
    state[site] = chosen;
    Arrays.fill(savings, 0);
  }
}
