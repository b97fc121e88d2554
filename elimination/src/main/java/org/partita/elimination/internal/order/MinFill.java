package org.partita.elimination.internal.order;

import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.internal.Cancellation;
import org.partita.elimination.internal.tables.LogTable;

/**
 * One greedy order: it always takes the variable whose elimination joins the fewest new pairs, with
 * some seeded noise. The counts are kept up to date edge by edge. Source: Kask, Gelfand, Otten and
 * Dechter, "Pushing the power of stochastic greedy ordering schemes" (2011).
 */
final class MinFill {
  /**
   * A variable with more neighbours is far beyond any table, so the rest are simply taken by
   * degree.
   */
  private static final int MOST_DEGREE = 80;

  private record Entry(double score, int variable) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      return score != other.score
          ? Double.compare(score, other.score)
          : Integer.compare(variable, other.variable);
    }
  }

  private final int[] states;
  private final int[][] neighbours;
  private final int[] degrees;
  private final long[] weights;
  private final long[] weightAround;
  private final long[] fills;
  private final double[] scores;
  private final int[] marks;
  private final BitSet changed = new BitSet();
  private final PriorityQueue<Entry> queue = new PriorityQueue<>();
  private final UniformRandomProvider random;
  private final double noise;
  private int stamp;
  private long steps;
  private double work;

  /**
   * With {@code byStates}, a new pair counts as the product of its variables' numbers of states.
   */
  MinFill(InteractionGraph graph, boolean byStates, double noise, long seed) {
    this.states = graph.states();
    this.neighbours = Arrays.stream(graph.neighbours()).map(int[]::clone).toArray(int[][]::new);
    this.degrees = Arrays.stream(neighbours).mapToInt(list -> list.length).toArray();
    this.weights = Arrays.stream(states).mapToLong(count -> byStates ? count : 1).toArray();
    this.weightAround = new long[states.length];
    this.fills = new long[states.length];
    this.scores = new double[states.length];
    this.marks = new int[states.length];
    this.noise = noise;
    this.random = RandomSource.SPLIT_MIX_64.create(seed);
  }

  /** The simple operations done so far. */
  long steps() {
    return steps;
  }

  /** The table entries that exact elimination visits in the order found. */
  double work() {
    return work;
  }

  /**
   * The order. Once it is sure to take more than {@code mostWork}, or the search has taken {@code
   * mostSteps}, the rest is by degree.
   */
  int[] order(double mostWork, long mostSteps) {
    for (int v = 0; v < states.length && steps < mostSteps; v++) {
      countFill(v);
      rescore(v);
    }
    IntStream.Builder order = IntStream.builder();
    BitSet left = new BitSet();
    left.set(0, states.length);
    while (!queue.isEmpty() && work <= mostWork && steps < mostSteps) {
      Entry next = queue.remove();
      if (left.get(next.variable) && next.score == scores[next.variable]) {
        if (degrees[next.variable] > MOST_DEGREE) {
          break;
        }
        left.clear(next.variable);
        order.add(next.variable);
        eliminate(next.variable);
      }
    }
    work = left.isEmpty() ? work : Double.POSITIVE_INFINITY;
    left.stream()
        .mapToLong(v -> (long) degrees[v] << 32 | v)
        .sorted()
        .forEach(key -> order.add((int) key));
    return order.build().toArray();
  }

  private void countFill(int v) {
    mark(v);
    long squares = 0;
    long joined = 0;
    for (int a : neighbours[v]) {
      weightAround[v] += weights[a];
      squares += weights[a] * weights[a];
      for (int b : neighbours[a]) {
        joined += marks[b] == stamp ? weights[a] * weights[b] : 0;
      }
      steps += degrees[a];
    }
    fills[v] = (weightAround[v] * weightAround[v] - squares - joined) / 2;
  }

  private void mark(int v) {
    stamp++;
    for (int i = 0; i < degrees[v]; i++) {
      marks[neighbours[v][i]] = stamp;
    }
    steps += degrees[v];
  }

  private void rescore(int v) {
    double chance = random.nextDouble();
    scores[v] = (double) fills[v] * (1 + noise * chance) + 0.5 * chance;
    queue.add(new Entry(scores[v], v));
    steps += 30;
  }

  private void eliminate(int v) {
    Cancellation.check();
    int[] around = Arrays.copyOf(neighbours[v], degrees[v]);
    work += states[v] * LogTable.entries(around, states);
    for (int i = 0; i < around.length && fills[v] > 0; i++) {
      mark(around[i]);
      for (int j = i + 1; j < around.length; j++) {
        if (marks[around[j]] != stamp) {
          join(around[i], around[j]);
        }
      }
    }
    for (int a : around) {
      // The neighbours of v now form a clique, so the pairs that go are v with a's other
      // neighbours.
      fills[a] -= weights[v] * (weightAround[a] - weights[v] - weightAround[v] + weights[a]);
      weightAround[a] -= weights[v];
      int place = --degrees[a];
      while (neighbours[a][place] != v) {
        place--;
      }
      neighbours[a][place] = neighbours[a][degrees[a]];
      steps += degrees[a] - place + 1;
      changed.set(a);
    }
    changed.clear(v);
    for (int a = changed.nextSetBit(0); a >= 0; a = changed.nextSetBit(a + 1)) {
      rescore(a);
    }
    steps += changed.length() / Long.SIZE;
    changed.clear();
  }

  /** Adds an edge, while the neighbours of {@code a} are marked. */
  private void join(int a, int b) {
    long common = 0;
    for (int i = 0; i < degrees[b]; i++) {
      int c = neighbours[b][i];
      if (marks[c] == stamp) {
        common += weights[c];
        fills[c] -= weights[a] * weights[b];
        changed.set(c);
      }
    }
    steps += degrees[b];
    link(a, b, common);
    link(b, a, common);
    marks[b] = stamp;
  }

  private void link(int from, int to, long commonWeight) {
    fills[from] += weights[to] * (weightAround[from] - commonWeight);
    weightAround[from] += weights[to];
    if (degrees[from] == neighbours[from].length) {
      neighbours[from] = Arrays.copyOf(neighbours[from], 2 * degrees[from] + 2);
    }
    neighbours[from][degrees[from]++] = to;
  }
}
