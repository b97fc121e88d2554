package org.partita.samplers.internal.exact;

import java.util.Arrays;
import org.partita.samplers.internal.support.Adjacency;

/**
 * Finds whether a path of open edges joins two vertices. It searches breadth first from both in
 * turn, so the cost is that of the smaller cluster.
 *
 * <p>The last vertex is the ghost, which may be adjacent to every site. A search may reach the
 * ghost, but never continues from it: two vertices are joined through the ghost if both searches
 * reach it.
 */
final class Connectivity {
  private final int[] first;
  private final int[] neighbours;
  private final int[] edges;
  private final byte[] open;
  private final int ghost;
  private final int[] marks;
  private final int[][] queues;
  private final int[] outcomes = new int[2];
  private final int[] tails = new int[2];
  private int stamp;

  Connectivity(Adjacency adjacency, byte[] open) {
    this.first = adjacency.first();
    this.neighbours = adjacency.neighbours();
    this.edges = adjacency.edges();
    this.open = open;
    this.ghost = adjacency.vertices() - 1;
    this.marks = new int[adjacency.vertices()];
    this.queues = new int[2][adjacency.vertices()];
  }

  /** Whether a path of edges that have a bit of {@code mask} set joins {@code u} and {@code v}. */
  boolean joins(int u, int v, int mask) {
    if (stamp > Integer.MAX_VALUE - 4) {
      Arrays.fill(marks, 0);
      stamp = 0;
    }
    stamp += 2;
    start(0, u);
    start(1, v);
    for (int side = 0; ; side ^= 1) {
      if (outcomes[side] < tails[side]) {
        if (expand(side, mask)) {
          return true;
        }
      } else if (marks[ghost] != stamp + side || outcomes[side ^ 1] == tails[side ^ 1]) {
        return false;
      }
    }
  }

  private void start(int side, int vertex) {
    marks[vertex] = stamp + side;
    queues[side][0] = vertex;
    outcomes[side] = 0;
    tails[side] = 1;
  }

  private boolean expand(int side, int mask) {
    int[] queue = queues[side];
    int vertex = queue[outcomes[side]++];
    for (int slot = first[vertex]; vertex != ghost && slot < first[vertex + 1]; slot++) {
      if ((open[edges[slot]] & mask) != 0) {
        int next = neighbours[slot];
        if (marks[next] < stamp) {
          marks[next] = stamp + side;
          queue[tails[side]++] = next;
        } else if (marks[next] != stamp + side) {
          return true;
        }
      }
    }
    return false;
  }
}
