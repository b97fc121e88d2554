package org.partita.elimination.internal.order;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * What a search needs to know of a tree decomposition. Unlike a plan for tables, it may be hundreds
 * wide.
 *
 * @param depths for each variable, how far the first bag that holds it lies from the central bag
 * @param steps the work that finding it took
 */
public record TreeDecomposition(int width, int[] depths, long steps) {
  /** A longer scope is taken in overlapping pieces, since its pairs would be too many. */
  private static final int LONGEST_SCOPE = 200;

  private static final int MOST_ORDERS = 64;
  private static final double[] NOISES = {0, 0.1, 0.3, 0.6};

  /**
   * An order, the later neighbours of each place in it, and a measure of its cost that does not
   * overflow.
   */
  private record Tree(int[] order, int[][] later, double logWork) {}

  /**
   * The best decomposition that greedy orders find within some steps, for variables with two
   * values.
   */
  public static TreeDecomposition of(int variables, List<int[]> scopes, long mostSteps) {
    int[] states = new int[variables];
    Arrays.fill(states, 2);
    InteractionGraph graph =
        InteractionGraph.of(states, scopes.stream().flatMap(TreeDecomposition::pieces).toList());
    long steps = 0;
    Tree best = new Tree(new int[0], new int[0][], Double.POSITIVE_INFINITY);
    // Once the best order is narrow, the search is cheaper than another order.
    for (int attempt = 0;
        attempt < MOST_ORDERS
            && (double) steps < Math.min((double) mostSteps, Math.exp(best.logWork));
        attempt++) {
      MinFill greedy = new MinFill(graph, false, NOISES[attempt % NOISES.length], attempt);
      int[] order = greedy.order(Double.POSITIVE_INFINITY, mostSteps, variables);
      Optional<Tree> tree = eliminate(graph, order, mostSteps);
      steps +=
          greedy.steps()
              + tree.map(
                      found -> Arrays.stream(found.later).mapToLong(bag -> 4L * bag.length).sum())
                  .orElse(mostSteps)
              + 1;
      if (tree.isPresent() && tree.get().logWork < best.logWork) {
        best = tree.get();
      }
    }
    return best.order.length < variables
        ? new TreeDecomposition(variables, new int[variables], steps)
        : new TreeDecomposition(
            Arrays.stream(best.later).mapToInt(bag -> bag.length).max().orElse(0),
            depths(best),
            steps);
  }

  private static Stream<int[]> pieces(int[] scope) {
    return IntStream.iterate(
            0, start -> start == 0 || start < scope.length - 1, start -> start + LONGEST_SCOPE - 1)
        .mapToObj(
            start ->
                Arrays.copyOfRange(scope, start, Math.min(scope.length, start + LONGEST_SCOPE)));
  }

  /**
   * Each place passes its later neighbours on to the first of them. Empty if they are too many in
   * all.
   */
  private static Optional<Tree> eliminate(InteractionGraph graph, int[] order, long mostEntries) {
    int[] places = new int[order.length];
    for (int place = 0; place < order.length; place++) {
      places[order[place]] = place;
    }
    int[][] later = new int[order.length][];
    Map<Integer, List<int[]>> passedOn = new HashMap<>();
    double logWork = LogMath.ZERO;
    long entries = 0;
    BitSet bag = new BitSet();
    for (int place = 0; place < order.length; place++) {
      Cancellation.check();
      List<int[]> sources = Objects.requireNonNullElseGet(passedOn.remove(place), ArrayList::new);
      sources.add(LogNetwork.renumbered(graph.neighbours()[order[place]], places));
      IntStream.Builder members = IntStream.builder();
      for (int[] source : sources) {
        for (int other : source) {
          if (other > place && !bag.get(other)) {
            bag.set(other);
            members.add(other);
          }
        }
      }
      later[place] = members.build().toArray();
      Arrays.sort(later[place]);
      for (int other : later[place]) {
        bag.clear(other);
      }
      if (later[place].length > 0) {
        passedOn.computeIfAbsent(later[place][0], parent -> new ArrayList<>()).add(later[place]);
      }
      logWork = LogMath.add(logWork, later[place].length * Math.log(2));
      entries += later[place].length;
      if (entries > mostEntries / 4 + 20L * order.length) {
        return Optional.empty();
      }
    }
    return Optional.of(new Tree(order, later, logWork));
  }

  private static int[] depths(Tree tree) {
    int count = tree.order.length;
    int[][] later = tree.later;
    int[] sizes = new int[count];
    int[] heaviestChild = new int[count];
    Arrays.fill(heaviestChild, -1);
    for (int place = 0; place < count; place++) {
      sizes[place]++;
      if (later[place].length > 0) {
        int parent = later[place][0];
        sizes[parent] += sizes[place];
        heaviestChild[parent] =
            heaviestChild[parent] < 0 || sizes[place] > sizes[heaviestChild[parent]]
                ? place
                : heaviestChild[parent];
      }
    }
    int[] ofBag = new int[count];
    int[] ofPlace = new int[count];
    Arrays.fill(ofBag, -1);
    Arrays.fill(ofPlace, -1);
    for (int place = count - 1; place >= 0; place--) {
      if (later[place].length == 0) {
        int centre = place;
        while (heaviestChild[centre] >= 0 && 2 * sizes[heaviestChild[centre]] > sizes[place]) {
          centre = heaviestChild[centre];
        }
        climb(later, centre, ofBag, ofPlace);
      } else if (ofBag[place] < 0) {
        int parent = later[place][0];
        // A bag that holds all of its parent's is the same bag, one variable larger.
        ofBag[place] = ofBag[parent] + (later[place].length > later[parent].length ? 0 : 1);
        ofPlace[place] = ofBag[place];
      }
    }
    int[] depths = new int[count];
    for (int place = 0; place < count; place++) {
      depths[tree.order[place]] = ofPlace[place];
    }
    return depths;
  }

  /**
   * Sets the depths of the bags from the centre up to the root, and of the variables that they
   * hold.
   */
  private static void climb(int[][] later, int centre, int[] ofBag, int[] ofPlace) {
    int depth = 0;
    ofPlace[centre] = 0;
    for (int place = centre; place >= 0; place = later[place].length == 0 ? -1 : later[place][0]) {
      int before = depth;
      for (int other : later[place]) {
        if (ofPlace[other] < 0) {
          depth = place == centre ? 0 : before + 1;
          ofPlace[other] = depth;
        }
      }
      ofBag[place] = depth;
    }
  }
}
