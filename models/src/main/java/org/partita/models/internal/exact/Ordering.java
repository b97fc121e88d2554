package org.partita.models.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * An order in which to sum out variables, with what it will cost.
 *
 * @param work the table entries visited
 * @param peakEntries the most entries held at once
 * @param width the most variables in one intermediate table
 */
record Ordering(int[] order, double work, double peakEntries, int width) {
  private static final int MOST_RESTARTS = 200;

  /**
   * The cheapest of several orders, if any keeps every table within {@code mostEntries}: the
   * natural one, a breadth-first sweep, which suits lattices, and greedy least fill-in with seeded
   * noise. The search stops after about {@code effort} steps, or once it outweighs the work saved.
   */
  static Optional<Ordering> search(LogTables problem, double mostEntries, long effort) {
    Ordering best = null;
    long spent = 0;
    for (int attempt = 0;
        attempt < MOST_RESTARTS && spent < effort && (best == null || 30 * spent < best.work);
        attempt++) {
      Interactions graph = new Interactions(problem, mostEntries);
      int[] order =
          switch (attempt) {
            case 0 -> graph.eliminate(IntStream.range(0, problem.states().length).toArray());
            case 2 -> graph.eliminate(graph.breadthFirst());
            default -> graph.eliminateGreedily(attempt, attempt == 1 ? 0 : 0.5, effort - spent);
          };
      spent += graph.steps();
      Ordering found = order.length == problem.states().length ? measure(problem, order) : null;
      if (found != null
          && found.peakEntries <= mostEntries
          && (best == null || found.work < best.work)) {
        best = found;
      }
    }
    return Optional.ofNullable(best);
  }

  /** The place of each variable in the order. */
  static int[] ranks(int[] order) {
    int[] ranks = new int[order.length];
    for (int i = 0; i < order.length; i++) {
      ranks[order[i]] = i;
    }
    return ranks;
  }

  /** Runs the elimination on scopes alone. */
  private static Ordering measure(LogTables problem, int[] order) {
    int[] ranks = ranks(order);
    ToDoubleFunction<int[]> size =
        scope ->
            Arrays.stream(scope)
                .mapToDouble(rank -> problem.states()[order[rank]])
                .reduce(1, (a, b) -> a * b);
    Map<Integer, List<int[]>> buckets = new HashMap<>();
    Consumer<int[]> file =
        scope ->
            buckets
                .computeIfAbsent(scope.length == 0 ? -1 : scope[0], rank -> new ArrayList<>())
                .add(scope);
    problem
        .tables()
        .forEach(
            table ->
                file.accept(
                    Arrays.stream(table.scope())
                        .map(variable -> ranks[variable])
                        .sorted()
                        .toArray()));
    double held = buckets.values().stream().flatMap(List::stream).mapToDouble(size).sum();
    double peak = held;
    double work = held;
    int width = 0;
    for (int rank = 0; rank < order.length; rank++) {
      List<int[]> bucket = Objects.requireNonNullElse(buckets.remove(rank), List.of());
      int[] rest =
          bucket.stream()
              .flatMapToInt(scope -> Arrays.stream(scope).skip(1))
              .distinct()
              .sorted()
              .toArray();
      file.accept(rest);
      held += size.applyAsDouble(rest);
      peak = Math.max(peak, held);
      held -= bucket.stream().mapToDouble(size).sum();
      work += size.applyAsDouble(rest) * problem.states()[order[rank]];
      width = Math.max(width, rest.length);
    }
    return new Ordering(order, work, peak, width);
  }
}
