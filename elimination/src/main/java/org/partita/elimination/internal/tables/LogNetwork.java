package org.partita.elimination.internal.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Z as a constant times the sum, over all assignments, of a product of tables. A variable that has
 * been removed keeps its number, with one state and no table.
 *
 * @param tables each has its greatest entry at 0. Their arrays may be shared, and are never
 *     changed.
 * @param depth the most by which a state's log weight can lie below the initial constant, unless it
 *     is forbidden
 */
public record LogNetwork(int[] states, List<LogTable> tables, Constant constant, double depth) {
  /**
   * The network with its variables renumbered by their places in an order, and each scope
   * ascending.
   */
  public LogNetwork inOrder(int[] order) {
    int[] ranks = new int[states.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = rank;
    }
    List<LogTable> ranked = new ArrayList<>(tables.size());
    for (LogTable table : tables) {
      int[] scope = renumbered(table.scope(), ranks);
      Arrays.sort(scope);
      ranked.add(new LogTable(scope, table.on(renumbered(scope, order), states).logs()));
    }
    return new LogNetwork(renumbered(order, states), ranked, constant, depth);
  }

  /** The same network, with a table of ones for each variable that is in no table. */
  public LogNetwork withEveryVariableInATable() {
    BitSet covered = new BitSet();
    tables.forEach(table -> Arrays.stream(table.scope()).forEach(covered::set));
    List<LogTable> all = new ArrayList<>(tables);
    for (int v = 0; v < states.length; v++) {
      if (states[v] > 1 && !covered.get(v)) {
        all.add(new LogTable(new int[] {v}, new double[states[v]]));
      }
    }
    return new LogNetwork(states, all, constant, depth);
  }

  /** Each number replaced by its entry in a map. */
  public static int[] renumbered(int[] numbers, int[] map) {
    int[] mapped = new int[numbers.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = map[numbers[i]];
    }
    return mapped;
  }

  public List<int[]> scopes() {
    return tables.stream().map(LogTable::scope).toList();
  }
}
