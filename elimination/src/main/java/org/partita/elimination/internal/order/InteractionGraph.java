package org.partita.elimination.internal.order;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.partita.api.internal.Cancellation;

/** Which variables share a table. The arrays are never changed. */
record InteractionGraph(int[] states, int[][] neighbours) {
  static InteractionGraph of(int[] states, List<int[]> scopes) {
    int[] counts = new int[states.length];
    for (int[] scope : scopes) {
      for (int v : scope) {
        counts[v] += scope.length - 1;
      }
    }
    int[][] lists = new int[states.length][];
    Arrays.setAll(lists, v -> new int[counts[v]]);
    for (int[] scope : scopes) {
      for (int v : scope) {
        for (int other : scope) {
          if (other != v) {
            lists[v][--counts[v]] = other;
          }
        }
      }
    }
    Arrays.setAll(lists, v -> distinct(lists[v]));
    return new InteractionGraph(states, lists);
  }

  private static int[] distinct(int[] list) {
    Arrays.sort(list);
    int count = 0;
    for (int i = 0; i < list.length; i++) {
      if (i == 0 || list[i] != list[i - 1]) {
        list[count++] = list[i];
      }
    }
    return Arrays.copyOf(list, count);
  }

  int size() {
    return states.length;
  }

  /**
   * A connected graph's variables by their distance from a remote one, and then from one end of the
   * widest level. On a lattice that is a sweep, whatever the numbering, and greedy orders do worse
   * there.
   */
  int[] sweep() {
    int[] levels = distancesFrom(farthest(distancesFrom(0), v -> true));
    int[] sizes = new int[size()];
    Arrays.stream(levels).forEach(level -> sizes[level]++);
    int widest = farthest(sizes, level -> true);
    IntPredicate inWidest = v -> levels[v] == widest;
    int[] across = distancesFrom(farthest(distancesFrom(farthest(levels, inWidest)), inWidest));
    return IntStream.range(0, size())
        .boxed()
        .sorted(Comparator.<Integer>comparingInt(v -> levels[v]).thenComparingInt(v -> across[v]))
        .mapToInt(v -> v)
        .toArray();
  }

  /**
   * The most variables in one message of an order. Each message's scope is merged into that of its
   * next variable, the smaller into the larger, so the cost does not grow with the width.
   */
  int width(int[] order) {
    int[] ranks = new int[size()];
    IntStream.range(0, size()).forEach(rank -> ranks[order[rank]] = rank);
    Map<Integer, TreeSet<Integer>> waiting = new HashMap<>();
    int width = 0;
    for (int rank = 0; rank < size(); rank++) {
      Cancellation.check();
      TreeSet<Integer> scope = Objects.requireNonNullElseGet(waiting.remove(rank), TreeSet::new);
      for (int neighbour : neighbours[order[rank]]) {
        if (ranks[neighbour] > rank) {
          scope.add(ranks[neighbour]);
        }
      }
      width = Math.max(width, scope.size());
      if (!scope.isEmpty()) {
        waiting.merge(scope.pollFirst(), scope, InteractionGraph::merged);
      }
    }
    return width;
  }

  private static TreeSet<Integer> merged(TreeSet<Integer> a, TreeSet<Integer> b) {
    TreeSet<Integer> larger = a.size() >= b.size() ? a : b;
    larger.addAll(a.size() >= b.size() ? b : a);
    return larger;
  }

  /** The first index with the greatest value, among some. */
  private static int farthest(int[] values, IntPredicate among) {
    return IntStream.range(0, values.length)
        .filter(among)
        .reduce((a, b) -> values[b] > values[a] ? b : a)
        .orElseThrow();
  }

  private int[] distancesFrom(int root) {
    int[] distances = new int[size()];
    Arrays.fill(distances, -1);
    int[] queue = new int[size()];
    distances[root] = 0;
    queue[0] = root;
    int count = 1;
    for (int head = 0; head < count; head++) {
      for (int next : neighbours[queue[head]]) {
        if (distances[next] < 0) {
          distances[next] = distances[queue[head]] + 1;
          queue[count++] = next;
        }
      }
    }
    return distances;
  }
}
