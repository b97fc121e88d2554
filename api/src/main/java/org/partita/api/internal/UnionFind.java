package org.partita.api.internal;

import org.apache.commons.rng.UniformRandomProvider;

/** Disjoint sets of the numbers below a size. The root of a set is its least member. */
public final class UnionFind {
  private final int[] parent;

  public UnionFind(int size) {
    parent = new int[size];
    reset();
  }

  /** Puts every member in a set of its own. */
  public void reset() {
    for (int i = 0; i < parent.length; i++) {
      parent[i] = i;
    }
  }

  public int root(int member) {
    int i = member;
    while (parent[i] != i) {
      parent[i] = parent[parent[i]];
      i = parent[i];
    }
    return i;
  }

  public void join(int a, int b) {
    // In a large set this is the usual case, and it does not wait for one read after another.
    if (parent[a] == parent[b]) {
      return;
    }
    int rootA = root(a);
    int rootB = root(b);
    parent[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }

  /**
   * Gives each set an independent uniform value below {@code states}, and each member its set's
   * value.
   */
  public void paint(int[] state, int states, UniformRandomProvider random) {
    // A parent is never greater than its child, so it is painted first.
    for (int i = 0; i < state.length; i++) {
      state[i] = parent[i] == i ? random.nextInt(states) : state[parent[i]];
    }
  }
}
