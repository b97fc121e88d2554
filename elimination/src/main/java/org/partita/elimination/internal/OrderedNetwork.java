package org.partita.elimination.internal;

import org.partita.api.internal.elimination.Elimination;
import org.partita.elimination.internal.minibucket.WeightedMiniBuckets;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.order.OrderSearch;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * A network that is ready to be eliminated.
 *
 * @param order the original number of each variable of {@code network}
 */
record OrderedNetwork(int[] order, LogNetwork network, BucketTree tree) {
  /** The operating system takes this long to hand over the memory for one entry. */
  static final double NANOS_PER_FRESH_ENTRY = 10;

  private static final double PASS_NANOS_PER_ENTRY = 10;
  private static final double PASS_NANOS_PER_GROUP = 5000;

  static OrderedNetwork of(LogNetwork original, int[] order, double maxEntries) {
    LogNetwork network = original.inOrder(order);
    return new OrderedNetwork(
        order, network, BucketTree.of(network.states(), network.scopes(), maxEntries));
  }

  static OrderedNetwork of(LogNetwork original, OrderSearch orders, Elimination.Recipe recipe) {
    return of(original, orders.forMiniBuckets(recipe), (double) recipe.maxEntries());
  }

  OrderedNetwork withTablesOf(double maxEntries) {
    return new OrderedNetwork(
        order, network, BucketTree.of(network.states(), network.scopes(), maxEntries));
  }

  /**
   * Each round of tightening is a backward and a forward pass. The backward one holds some beliefs
   * beside the messages.
   */
  Elimination.Size miniBucketSize(int rounds) {
    boolean split = tree.splits() > 0;
    double passNanos =
        PASS_NANOS_PER_ENTRY * tree.work() + PASS_NANOS_PER_GROUP * tree.groups().size();
    return new Elimination.Size(
        passNanos * (split ? 1 + 1.3 * rounds : 1) + NANOS_PER_FRESH_ENTRY * tree.totalEntries(),
        Double.BYTES * (tree.totalEntries() + (split ? tree.peakEntries() : 0)),
        tree.width());
  }

  WeightedMiniBuckets miniBuckets(int rounds) {
    return new WeightedMiniBuckets(network, tree, rounds);
  }
}
