package org.partita.elimination.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.exact.BucketElimination;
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
  private final Map<Recipe, OrderedNetwork> miniBucketPlans = new ConcurrentHashMap<>();

  /** Only the latest is kept, since searches grow and each plan holds a copy of the network. */
  private @Nullable ExactPlan latestExact;

  private record ExactPlan(double searchNanos, OrderedNetwork ordered) {}

  PreparedNetwork(Model model, double beta) {
    this.model = model;
    this.reduced = reduce(model, beta);
    this.orders = new OrderSearch(reduced.network());
  }

  private static LeafElimination reduce(Model model, double beta) {
    return LeafElimination.of(SupportPruning.of(ModelTables.forSumming(model, beta)).network());
  }

  private synchronized OrderedNetwork exactPlan(double searchNanos) {
    if (latestExact == null || latestExact.searchNanos != searchNanos) {
      latestExact =
          new ExactPlan(
              searchNanos,
              OrderedNetwork.of(
                  reduced.network(), orders.forExact(searchNanos), OrderSearch.LARGEST_TABLE));
    }
    return latestExact.ordered;
  }

  @Override
  public Size exactSize(double searchNanos) {
    BucketTree tree = exactPlan(searchNanos).tree();
    return exactSize(
        tree.splits() > 0 ? Double.POSITIVE_INFINITY : tree.work(),
        tree.groups().size(),
        tree.peakEntries(),
        tree.width());
  }

  private static Size exactSize(double work, int buckets, double peakEntries, int width) {
    return new Size(
        EXACT_NANOS_PER_ENTRY * work
            + EXACT_NANOS_PER_BUCKET * buckets
            + OrderedNetwork.NANOS_PER_FRESH_ENTRY * peakEntries,
        Double.BYTES * peakEntries,
        width);
  }

  @Override
  public int exactWidth(double searchNanos) {
    return orders.width(searchNanos);
  }

  @Override
  public Size exactSizeAtWidth(int width) {
    int[] states = Arrays.stream(reduced.network().states()).filter(count -> count > 1).toArray();
    double meanLog = Arrays.stream(states).mapToDouble(StrictMath::log).average().orElse(0);
    double product = StrictMath.exp(meanLog * (width + 1));
    // A step holds the message that it reads and the one that it writes.
    return exactSize(
        product > OrderSearch.LARGEST_TABLE ? Double.POSITIVE_INFINITY : product * states.length,
        states.length,
        2 * StrictMath.exp(meanLog * width),
        width);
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
    return BucketElimination.solve(ordered.network(), ordered.tree(), parallel);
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
