package org.partita.samplers.internal.lanes;

import java.util.Arrays;
import org.partita.samplers.internal.support.Adjacency;

/**
 * Finds in which lanes a path of open edges joins two vertices. It searches breadth first from both
 * in turn, in all lanes at once. A lane drops out when its searches meet, or when one of them has
 * run out of vertices.
 */
final class LaneConnectivity {
  private final int[] first;
  private final int[] neighbours;
  private final int[] edges;
  private final long[] open;

  /**
   * Four words for each vertex: the lanes in which each side has reached it, and those in which
   * each side has yet to continue from it.
   */
  private final long[] marks;

  private final int[][] queues = new int[2][Long.SIZE];
  private final int[] heads = new int[2];
  private final int[] tails = new int[2];
  private long searching;
  private long joined;

  /** {@code open} has, for each edge, the lanes in which it is open. */
  LaneConnectivity(Adjacency adjacency, long[] open) {
    this.first = adjacency.first();
    this.neighbours = adjacency.neighbours();
    this.edges = adjacency.edges();
    this.open = open;
    this.marks = new long[4 * adjacency.vertices()];
  }

  /**
   * Those of some lanes in which a path joins {@code u} and {@code v}. No new layer is begun once
   * {@code mostSteps} vertices have been reached, so some paths may then be missed.
   */
  long joins(int u, int v, long lanes, int mostSteps) {
    searching = lanes;
    joined = 0;
    start(0, u);
    start(1, v);
    for (int side = 0; searching != 0 && tails[0] + tails[1] < mostSteps; side ^= 1) {
      expandLayer(side);
    }
    clear(0);
    clear(1);
    return joined;
  }

  private void start(int side, int vertex) {
    marks[4 * vertex + side] = searching;
    marks[4 * vertex + 2 + side] = searching;
    queues[side][0] = vertex;
    heads[side] = 0;
    tails[side] = 1;
  }

  private void clear(int side) {
    int[] queue = queues[side];
    for (int i = 0; i < tails[side]; i++) {
      marks[4 * queue[i] + side] = 0;
      marks[4 * queue[i] + 2 + side] = 0;
    }
  }

  /** The loop over edges has no branch to mispredict. */
  private void expandLayer(int side) {
    int[] queue = queues[side];
    int end = tails[side];
    int tail = end;
    long left = searching;
    long grown = 0;
    for (int head = heads[side]; head < end && left != 0; head++) {
      int vertex = queue[head];
      long lanes = marks[4 * vertex + 2 + side] & left;
      marks[4 * vertex + 2 + side] = 0;
      int slots = lanes == 0 ? first[vertex] : first[vertex + 1];
      if (tail + slots - first[vertex] > queue.length) {
        queue = Arrays.copyOf(queue, 2 * (tail + slots - first[vertex]));
        queues[side] = queue;
      }
      for (int slot = first[vertex]; slot < slots; slot++) {
        int next = neighbours[slot];
        int own = 4 * next + side;
        long fresh = lanes & open[edges[slot]] & ~marks[own];
        long waiting = marks[own + 2];
        left &= ~(fresh & marks[own ^ 1]);
        grown |= fresh;
        marks[own] |= fresh;
        marks[own + 2] = waiting | fresh;
        queue[tail] = next;
        tail += (int) (((fresh | -fresh) & ~(waiting | -waiting)) >>> 63);
      }
    }
    heads[side] = end;
    tails[side] = tail;
    joined |= searching & ~left;
    searching = left & grown;
  }
}
