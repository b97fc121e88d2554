package org.partita.elimination.internal.order;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.partita.api.internal.UnionFind;
import org.partita.api.internal.elimination.Elimination;
import org.partita.elimination.internal.tables.LogNetwork;

/**
 * Searches for good orders of elimination within some counted work, for each connected component by
 * itself. An order lists every variable that has more than one state.
 */
public final class OrderSearch {
  /** The largest product that the exact solver can form. */
  public static final double LARGEST_TABLE = ComponentOrders.LARGEST_TABLE;

  private final List<ComponentOrders> components = new ArrayList<>();
  private final int tables;

  public OrderSearch(LogNetwork network) {
    int[] states = network.states();
    UnionFind joined = new UnionFind(states.length);
    for (int[] scope : network.scopes()) {
      Arrays.stream(scope).forEach(v -> joined.join(scope[0], v));
    }
    Map<Integer, List<Integer>> members = new TreeMap<>();
    int[] places = new int[states.length];
    for (int v = 0; v < states.length; v++) {
      if (states[v] > 1) {
        List<Integer> component =
            members.computeIfAbsent(joined.root(v), root -> new ArrayList<>());
        places[v] = component.size();
        component.add(v);
      }
    }
    Map<Integer, List<int[]>> scopes =
        network.scopes().stream()
            .collect(
                Collectors.groupingBy(
                    scope -> joined.root(scope[0]),
                    Collectors.mapping(
                        scope -> LogNetwork.renumbered(scope, places), Collectors.toList())));
    members.forEach(
        (root, variables) ->
            components.add(
                new ComponentOrders(
                    variables.stream().mapToInt(v -> v).toArray(),
                    scopes.getOrDefault(root, List.of()),
                    states)));
    this.tables = Math.max(1, network.tables().size());
  }

  /** The order found that makes exact elimination cheapest. */
  public int[] forExact(double nanos) {
    return components.stream()
        .flatMapToInt(component -> Arrays.stream(component.forExact(share(nanos, component))))
        .toArray();
  }

  /** The width of the best order found for exact elimination, however large. */
  public int width(double nanos) {
    return components.stream()
        .mapToInt(component -> component.width(share(nanos, component)))
        .max()
        .orElse(0);
  }

  /** An order that needs few splits at a size of table. Variant 0 needs the fewest. */
  public int[] forMiniBuckets(Elimination.Recipe recipe) {
    return components.stream()
        .flatMapToInt(
            component ->
                Arrays.stream(
                    component.forMiniBuckets(share(recipe.searchNanos(), component), recipe)))
        .toArray();
  }

  private double share(double nanos, ComponentOrders component) {
    return nanos * component.tables() / tables;
  }
}
