package org.partita.elimination.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.exact.ExactSolver;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.order.OrderSearch;
import org.partita.elimination.internal.tables.LeafElimination;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.ModelTables;
import org.partita.elimination.internal.tables.SupportPruning;

/** A model's simplified tables at one beta, with the orders that have been found for them. */
final class PreparedNetwork implements Elimination {

  private static final double EXACT_NANOS_PER_ENTRY = 1.2;

  private static final double EXACT_NANOS_PER_BUCKET = 8000;

  private final Model model;
  private final LeafElimination reduced;
  private final OrderSearch orders;
  private final Map<Double, OrderedNetwork> exactPlans = new ConcurrentHashMap<>();
  private final Map<Recipe, OrderedNetwork> miniBucketPlans = new ConcurrentHashMap<>();

  PreparedNetwork(Model model, double beta) {
    this.model = model;
    this.reduced = reduce(model, beta);
    this.orders = new OrderSearch(reduced.network());
  }

  private static LeafElimination reduce(Model model, double beta) {
    return LeafElimination.of(SupportPruning.of(ModelTables.forSumming(model, beta)).network());
  }

  private OrderedNetwork exactPlan(double searchNanos) {
    return exactPlans.computeIfAbsent(
        searchNanos,
        nanos ->
            OrderedNetwork.of(
                reduced.network(), orders.forExact(nanos), OrderSearch.LARGEST_TABLE));
  }

  @Override
  public Size exactSize(double searchNanos) {
    BucketTree tree = exactPlan(searchNanos).tree();

    return new Size(
        tree.splits() > 0
            ? Double.POSITIVE_INFINITY
            : EXACT_NANOS_PER_ENTRY * tree.work()
                + EXACT_NANOS_PER_BUCKET * tree.groups().size()
                + OrderedNetwork.NANOS_PER_FRESH_ENTRY * tree.peakEntries(),
        Double.BYTES * tree.peakEntries(),
        tree.width());
  }

  @Override
  public Value exactValue(double searchNanos, Parallel parallel) {
    return solve(exactPlan(searchNanos), parallel);
  }

  @Override
  public Value exactValueAt(double beta, double searchNanos, Parallel parallel) {
    LogNetwork network = reduce(model, beta).network();
    int[] order =
        IntStream.concat(
                Arrays.stream(reduced.removed()), Arrays.stream(exactPlan(searchNanos).order()))
            .filter(v -> network.states()[v] > 1)
            .toArray();
    return solve(OrderedNetwork.of(network, order, OrderSearch.LARGEST_TABLE), parallel);
  }

  private static Value solve(OrderedNetwork ordered, Parallel parallel) {
    if (ordered.tree().splits() > 0) {
      throw new RefusalException("This model is too wide for the exact solver.");
    }
    return ExactSolver.solve(ordered.network(), ordered.tree(), parallel);
  }

  @Override
  public Size miniBucketSize(Recipe recipe) {
    return ordered(recipe).miniBucketSize(recipe.rounds());
  }

  @Override
  public List<Size> largerMiniBucketSizes(Recipe recipe, int rounds, long mostEntries) {
    OrderedNetwork ordered = ordered(recipe);
    List<Size> sizes = new ArrayList<>();
    for (long entries = recipe.maxEntries();
        entries < mostEntries && ordered.tree().splits() > 0;
        entries *= 2) {
      ordered = ordered.withTablesOf((double) Math.min(2 * entries, mostEntries));
      sizes.add(ordered.miniBucketSize(rounds));
    }
    return sizes;
  }

  private OrderedNetwork ordered(Recipe recipe) {
    OrderedNetwork ordered = miniBucketPlans.get(recipe);
    if (ordered == null) {
      ordered = OrderedNetwork.of(reduced.network(), orders, recipe);
      miniBucketPlans.put(recipe, ordered);
    }
    return ordered;
  }

  @Override
  public MiniBucketBound miniBuckets(Recipe recipe) {
    return ordered(recipe).miniBuckets(recipe.rounds());
  }
}
