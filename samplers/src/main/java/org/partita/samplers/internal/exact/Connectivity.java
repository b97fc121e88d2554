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
  private final byte[] open;
  private final int ghost;
  private final int[] marks;
  private final int[][] queues;
  private final int[] heads = new int[2];
  private final int[] tails = new int[2];

  /** For each side, all the flags of the edges that it met and could not take. */
  private final int[] barriers = new int[2];

  private int stamp;
  private long steps;
  private int lastBarriers;

  /**
   * {@code open} has flags for each slot of the adjacency, so each edge's flags stand there twice.
   */
  Connectivity(Adjacency adjacency, byte[] open) {
    this.first = adjacency.first();
    this.neighbours = adjacency.neighbours();
    this.open = open;
    this.ghost = adjacency.vertices() - 1;
    this.marks = new int[adjacency.vertices()];
    this.queues = new int[2][adjacency.vertices() + 1];
  }

  /**
   * Whether a path of edges that have some flag, numbered from 0, joins {@code u} and {@code v}.
   */
  boolean joins(int u, int v, int flag) {
    if (stamp > Integer.MAX_VALUE - 4) {
      Arrays.fill(marks, 0);
      stamp = 0;
    }
    stamp += 2;
    start(0, u);
    start(1, v);
    for (int side = 0; ; side ^= 1) {
      if (heads[side] < tails[side]) {
        if (expandLayer(side, flag)) {
          return true;
        }
      } else if (marks[ghost] != stamp + side) {
        lastBarriers = barriers[side];
        return false;
      } else if (heads[side ^ 1] == tails[side ^ 1]) {
        lastBarriers = barriers[side ^ 1];
        return false;
      }
    }
  }

  /**
   * After a search that failed: whether an edge with another flag touches the cluster that it
   * exhausted. If none does, that flag joins no more.
   */
  boolean wasBarredBy(int flag) {
    return (lastBarriers >> flag & 1) != 0;
  }

  /** How many vertices all searches so far have continued from. */
  long steps() {
    return steps;
  }

  private void start(int side, int vertex) {
    marks[vertex] = stamp + side;
    queues[side][0] = vertex;
    heads[side] = 0;
    tails[side] = 1;
    barriers[side] = 0;
  }

  /** Whether an edge is open cannot be predicted, so the loop over edges has no branch on it. */
  private boolean expandLayer(int side, int flag) {
    int[] queue = queues[side];
    int own = stamp + side;
    int other = stamp + (side ^ 1);
    int end = tails[side];
    int tail = end;
    int met = 0;
    int barred = 0;
    for (int head = heads[side]; head < end && met >= 0; head++) {
      int vertex = queue[head];
      int slots = vertex == ghost ? 0 : first[vertex + 1];
      for (int slot = first[vertex]; slot < slots; slot++) {
        int next = neighbours[slot];
        int mark = marks[next];
        int taken = -(open[slot] >> flag & 1);
        int fresh = taken & (mark - stamp) >> 31;
        met |= taken & ((mark ^ other) - 1);
        barred |= open[slot] & ~taken;
        marks[next] = mark ^ (fresh & (mark ^ own));
        queue[tail] = next;
        tail -= fresh;
      }
    }
    steps += end - heads[side];
    heads[side] = end;
    tails[side] = tail;
    barriers[side] |= barred;
    return met < 0;
  }
}
