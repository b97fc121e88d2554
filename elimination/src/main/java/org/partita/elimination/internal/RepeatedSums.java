package org.partita.elimination.internal;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.exact.BucketElimination;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.order.OrderSearch;
import org.partita.elimination.internal.tables.LeafElimination;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.ModelTables;
import org.partita.elimination.internal.tables.SupportPruning;

/**
 * Sums many small models exactly, each on the thread that asks for it.
 *
 * <p>A model is simplified and summed as {@link TableEliminator} would do it, with the same bound
 * on rounding. Models whose simplified tables have the same shape share one search for an order.
 * The order depends on that shape alone, so no digit depends on which model came first.
 */
public final class RepeatedSums {
  /**
   * What one sum may take.
   *
   * @param searchNanos the counted work of a search for an order
   * @param entries those of all its products together
   * @param bytes the memory of its tables, and also that of all the orders that are remembered
   */
  public record Limits(double searchNanos, double entries, double bytes) {}

  /** A sum, and the most variables in one of its intermediate tables. */
  public record Sum(Elimination.Value value, int width) {}

  private record Plan(int[] order, BucketTree tree) {}

  /** A remembered plan takes about this much for each number in its shape. */
  private static final long PLAN_BYTES_PER_NUMBER = 32;

  private final Limits limits;
  private final Map<IntBuffer, Optional<Plan>> plans = new ConcurrentHashMap<>();
  private final AtomicLong planBytes = new AtomicLong();

  public RepeatedSums(Limits limits) {
    this.limits = limits;
  }

  /** The sum of a model at a beta, or empty if it would exceed the limits. */
  public Optional<Sum> sum(Model model, double beta) {
    LogNetwork network =
        LeafElimination.of(SupportPruning.of(ModelTables.forSumming(model, beta)).network())
            .network();
    return plan(network)
        .map(
            plan ->
                new Sum(
                    BucketElimination.solve(
                        network.inOrder(plan.order), plan.tree, Parallel.SERIAL),
                    plan.tree.width()));
  }

  /** How many plans are remembered. */
  int plans() {
    return plans.size();
  }

  private Optional<Plan> plan(LogNetwork network) {
    IntBuffer shape = shape(network);
    Optional<Plan> plan = Optional.ofNullable(plans.get(shape)).orElseGet(() -> search(network));
    if (plans.putIfAbsent(shape, plan) == null
        && (double) planBytes.addAndGet(PLAN_BYTES_PER_NUMBER * shape.capacity()) > limits.bytes) {
      plans.clear();
      planBytes.set(0);
    }
    return plan;
  }

  private Optional<Plan> search(LogNetwork network) {
    int[] order = new OrderSearch(network).forExact(limits.searchNanos);
    BucketTree tree = OrderedNetwork.of(network, order, OrderSearch.LARGEST_TABLE).tree();
    return tree.splits() == 0
            && tree.work() <= limits.entries
            && Double.BYTES * tree.peakEntries() <= limits.bytes
        ? Optional.of(new Plan(order, tree))
        : Optional.empty();
  }

  /** The numbers of states, and then each scope after a -1. Buffers are equal if their ints are. */
  private static IntBuffer shape(LogNetwork network) {
    IntStream.Builder numbers = IntStream.builder();
    Arrays.stream(network.states()).forEach(numbers);
    for (int[] scope : network.scopes()) {
      numbers.add(-1);
      Arrays.stream(scope).forEach(numbers);
    }
    return IntBuffer.wrap(numbers.build().toArray());
  }
}
