package org.partita.models.internal.hamiltonian;

import java.util.Arrays;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;

/**
 * A state of low energy, in linear time. The site whose neighbours hold the most different values
 * goes next, as in Brelaz's DSATUR colouring, and takes the value that adds the least energy.
 */
final class GreedySpins {
  private static final int NONE = -1;

  private final SpinSystem model;
  private final Graph graph;
  private final int sign;
  private final int[] state;

  /** A bit for each value, modulo 64, that a site's neighbours hold. */
  private final long[] seen;

  /**
   * A stack of sites for each number of values seen. A site stays on the stacks it has outgrown.
   */
  private final int[][] waiting = new int[Long.SIZE + 1][1];

  private final int[] heights = new int[Long.SIZE + 1];

  private GreedySpins(SpinSystem model, int sign) {
    this.model = model;
    this.graph = model.graph();
    this.sign = sign;
    this.state = new int[model.sites()];
    this.seen = new long[state.length];
    Arrays.fill(state, NONE);
  }

  /** With a {@code sign} of -1, it seeks a high energy instead. */
  static int[] of(SpinSystem model, int sign) {
    GreedySpins search = new GreedySpins(model, sign);
    for (int first = 0; first < search.state.length; first++) {
      for (int site = first; site != NONE; site = search.pop()) {
        if (search.state[site] == NONE) {
          search.assign(site);
        }
      }
    }
    return search.state;
  }

  private void assign(int site) {
    state[site] = bestValue(site);
    long bit = 1L << (state[site] % Long.SIZE);
    for (int i = 0; i < graph.degree(site); i++) {
      int other = graph.neighbour(site, i);
      if (state[other] == NONE && (seen[other] & bit) == 0) {
        seen[other] |= bit;
        push(other, Long.bitCount(seen[other]));
      }
    }
  }

  private int bestValue(int site) {
    // So many values include one that no neighbour holds and no field acts on.
    double[] energies = new double[Math.min(model.states(), graph.degree(site) + 2)];
    if (energies.length > 1) {
      energies[1] = model.field(site);
    }
    for (int i = 0; i < graph.degree(site); i++) {
      int value = state[graph.neighbour(site, i)];
      if (value != NONE && value < energies.length) {
        energies[value] -= graph.weight(graph.edge(site, i));
      }
    }
    int best = 0;
    for (int value = 1; value < energies.length; value++) {
      best = sign * energies[value] < sign * energies[best] ? value : best;
    }
    return best;
  }

  private void push(int site, int stack) {
    if (heights[stack] == waiting[stack].length) {
      waiting[stack] = Arrays.copyOf(waiting[stack], 2 * heights[stack]);
    }
    waiting[stack][heights[stack]++] = site;
  }

  private int pop() {
    for (int stack = Math.min(model.states(), Long.SIZE); stack > 0; stack--) {
      if (heights[stack] > 0) {
        return waiting[stack][--heights[stack]];
      }
    }
    return NONE;
  }
}
