package org.partita.models.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.partita.api.FactorGraph;
import org.partita.api.Model;
import org.partita.api.Packing;
import org.partita.api.RefusalException;
import org.partita.api.Spectrum;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.text.Numbers;

/**
 * Computes ln Z by summing out one variable at a time, in the log domain.
 *
 * <p>It takes any model; one that shows no structure is a single table. The result is exact up to
 * rounding. Time and memory are exponential in the width of the order found, and are predicted
 * before anything large is allocated. Source: Dechter, "Bucket elimination", Artificial
 * Intelligence 113 (1999).
 */
public final class VariableElimination {
  private static final double MOST_WORK = 3e10;
  private static final double CHEAP_WORK = 1e9;
  private static final long SEARCH_EFFORT = 150_000_000;
  private static final long QUICK_SEARCH_EFFORT = 10_000_000;
  private static final int MOST_SITES = 2_000_000;

  private final LogTables problem;
  private final Ordering ordering;

  private VariableElimination(LogTables problem, Ordering ordering) {
    this.problem = problem;
    this.ordering = ordering;
  }

  /**
   * Finds an order for a model at a beta.
   *
   * @throws RefusalException if no order found fits the heap and the limit on work
   */
  public static VariableElimination plan(Model model, double beta) {
    return tryPlan(model, beta, SEARCH_EFFORT, MOST_WORK)
        .orElseThrow(
            () ->
                new RefusalException(
                    "This model is too wide for the exact solver: it found no elimination order within "
                        + (long) (mostEntries() * Double.BYTES / (1 << 20))
                        + " MB of tables and "
                        + Numbers.brief(MOST_WORK)
                        + " steps. Use `partita estimate`, or a larger heap, as in PARTITA_JAVA_OPTS=-Xmx16g."));
  }

  /** Whether a quick search shows that the exact answer takes seconds at most. */
  public static boolean isCheap(Model model, double beta) {
    return tryPlan(model, beta, QUICK_SEARCH_EFFORT, CHEAP_WORK).isPresent();
  }

  private static Optional<VariableElimination> tryPlan(
      Model model, double beta, long effort, double mostWork) {
    double size = (double) model.sites() + model.description().edges();
    boolean structured =
        model instanceof SpinSystem
            || model instanceof Packing
            || model instanceof FactorGraph
            || model instanceof Spectrum;
    // The search keeps a few hundred bytes for each site and edge.
    if (size > Math.min(effort / 30.0, mostEntries() / 60)
        || model.sites() > MOST_SITES
        || (!structured && model.logStates() > Math.log(mostEntries()))) {
      return Optional.empty();
    }
    LogTables problem = LogTables.of(model, beta);
    return Ordering.search(problem, mostEntries(), effort)
        .filter(found -> found.work() <= mostWork)
        .map(found -> new VariableElimination(problem, found));
  }

  private static double mostEntries() {
    return Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 2.0 / Double.BYTES);
  }

  public int width() {
    return ordering.width();
  }

  public long peakBytes() {
    return (long) (ordering.peakEntries() * Double.BYTES);
  }

  private record Table(int[] scope, double[] logs) {}

  public double lnZ() {
    int[] ranks = Ordering.ranks(ordering.order());
    Map<Integer, List<Table>> buckets = new HashMap<>();
    Consumer<Table> file =
        table ->
            buckets
                .computeIfAbsent(
                    Arrays.stream(table.scope).map(variable -> ranks[variable]).min().orElse(-1),
                    rank -> new ArrayList<>())
                .add(table);
    for (LogTables.Table table : problem.tables()) {
      double[] logs = new double[size(table.scope())];
      Arrays.setAll(logs, table.logWeight());
      file.accept(new Table(table.scope(), logs));
    }
    for (int rank = 0; rank < ranks.length; rank++) {
      file.accept(
          sumOut(
              ordering.order()[rank],
              Objects.requireNonNullElse(buckets.remove(rank), List.of()),
              ranks));
    }
    return problem.logConstant()
        + buckets.getOrDefault(-1, List.of()).stream().mapToDouble(table -> table.logs[0]).sum();
  }

  private int size(int[] scope) {
    return Arrays.stream(scope)
        .map(variable -> problem.states()[variable])
        .reduce(1, Math::multiplyExact);
  }

  /**
   * The result varies fastest in the variable that goes next, so the next step reads it in order.
   */
  private Table sumOut(int variable, List<Table> bucket, int[] ranks) {
    int[] states = problem.states();
    int[] scope =
        bucket.stream()
            .flatMapToInt(table -> Arrays.stream(table.scope))
            .filter(other -> other != variable)
            .distinct()
            .map(other -> -ranks[other])
            .sorted()
            .map(negated -> ordering.order()[-negated])
            .toArray();
    double[][] inputs = bucket.stream().map(Table::logs).toArray(double[][]::new);
    int[] ownStrides = strides(bucket, variable);
    int[][] strides =
        Arrays.stream(scope).mapToObj(other -> strides(bucket, other)).toArray(int[][]::new);
    int[] offsets = new int[inputs.length];
    int[] digits = new int[scope.length];
    double[] terms = new double[states[variable]];
    double[] result = new double[size(scope)];
    for (int entry = 0; entry < result.length; entry++) {
      for (int value = 0; value < terms.length; value++) {
        double term = 0;
        for (int t = 0; t < inputs.length; t++) {
          term += inputs[t][offsets[t] + value * ownStrides[t]];
        }
        terms[value] = term;
      }
      result[entry] = LogMath.sum(terms);
      for (int position = scope.length - 1; position >= 0; position--) {
        boolean carries = ++digits[position] == states[scope[position]];
        int move = carries ? 1 - digits[position] : 1;
        for (int t = 0; t < inputs.length; t++) {
          offsets[t] += move * strides[position][t];
        }
        if (!carries) {
          break;
        }
        digits[position] = 0;
      }
    }
    return new Table(scope, result);
  }

  /** How far each table's index moves when a variable grows by one. */
  private int[] strides(List<Table> bucket, int variable) {
    return bucket.stream()
        .mapToInt(
            table -> {
              int stride = 0;
              for (int other : table.scope) {
                stride = other == variable ? 1 : stride * problem.states()[other];
              }
              return stride;
            })
        .toArray();
  }
}
