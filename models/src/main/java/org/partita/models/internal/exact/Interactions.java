package org.partita.models.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.internal.Cancellation;

/**
 * Which variables share a table, as elimination proceeds. Each method of elimination returns the
 * variables that it got through.
 */
final class Interactions {
  private final int[] states;
  private final double mostEntries;
  private final List<Set<Integer>> neighbours = new ArrayList<>();
  private long steps;

  Interactions(LogTables problem, double mostEntries) {
    this.states = problem.states();
    this.mostEntries = mostEntries;
    for (int v = 0; v < states.length; v++) {
      neighbours.add(new HashSet<>());
    }
    problem.tables().forEach(table -> connect(Arrays.stream(table.scope()).boxed().toList()));
    steps += states.length + 1;
  }

  /** The work done so far. */
  long steps() {
    return steps;
  }

  int[] eliminate(int[] order) {
    int done = 0;
    while (done < order.length && fits(order[done])) {
      remove(order[done++]);
    }
    return Arrays.copyOf(order, done);
  }

  private record Candidate(int variable, double score) {}

  /**
   * Always takes the variable that joins the fewest new pairs, its count inflated at random by up
   * to {@code noise}.
   */
  int[] eliminateGreedily(long seed, double noise, long effort) {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(seed);
    double[] scores = new double[states.length];
    PriorityQueue<Candidate> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(Candidate::score).thenComparingInt(Candidate::variable));
    IntConsumer rescore =
        v -> {
          scores[v] =
              fits(v)
                  ? (fill(v) + 0.01 * neighbours.get(v).size()) * (1 + noise * random.nextDouble())
                  : Double.NaN;
          if (!Double.isNaN(scores[v])) {
            queue.add(new Candidate(v, scores[v]));
          }
        };
    for (int v = 0; v < states.length && steps < effort; v++) {
      rescore.accept(v);
    }
    IntStream.Builder order = IntStream.builder();
    while (!queue.isEmpty() && steps < effort) {
      Candidate next = queue.remove();
      if (next.score == scores[next.variable]) {
        scores[next.variable] = Double.NaN;
        order.add(next.variable);
        remove(next.variable);
        neighbours.get(next.variable).forEach(rescore::accept);
      }
    }
    return order.build().toArray();
  }

  /** Each component in breadth-first order from its first variable. */
  int[] breadthFirst() {
    int[] order = new int[states.length];
    BitSet seen = new BitSet();
    int size = 0;
    int root = 0;
    for (int head = 0; head < order.length; head++) {
      if (head == size) {
        root = seen.nextClearBit(root);
        seen.set(root);
        order[size++] = root;
      }
      for (int next : new TreeSet<>(neighbours.get(order[head]))) {
        if (!seen.get(next)) {
          seen.set(next);
          order[size++] = next;
        }
      }
    }
    return order;
  }

  private boolean fits(int variable) {
    double entries = 1;
    for (Iterator<Integer> others = neighbours.get(variable).iterator();
        others.hasNext() && entries <= mostEntries;
        steps++) {
      entries *= states[others.next()];
    }
    return entries <= mostEntries;
  }

  private int fill(int variable) {
    Set<Integer> around = neighbours.get(variable);
    int missing = 0;
    for (Integer a : around) {
      for (Integer b : around) {
        missing += a < b && !neighbours.get(a).contains(b) ? 1 : 0;
      }
    }
    steps += (long) around.size() * around.size();
    return missing;
  }

  private void remove(Integer variable) {
    Cancellation.check();
    neighbours.get(variable).forEach(other -> neighbours.get(other).remove(variable));
    connect(neighbours.get(variable));
  }

  private void connect(Collection<Integer> clique) {
    for (Integer a : clique) {
      neighbours.get(a).addAll(clique);
      neighbours.get(a).remove(a);
    }
    steps += 4L * clique.size() * clique.size();
  }
}
