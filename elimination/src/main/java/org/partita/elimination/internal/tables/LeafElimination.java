package org.partita.elimination.internal.tables;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;

/**
 * Shrinks a network by the steps that make no table larger, and keeps its sum. It multiplies a
 * table into one that covers its scope, sums out a variable that only one table holds, and drops a
 * variable from a table that does not depend on it. Trees vanish, and so do the unobserved leaves
 * of a Bayesian network, whose tables sum to 1.
 *
 * @param removed the variables that were summed out, in order
 */
public record LeafElimination(LogNetwork network, List<LeafElimination.Removed> removed) {
  /**
   * A variable that was summed out of a table. Given the table's other variables, its law is in
   * proportion to the table.
   *
   * @param table null if no table held it
   */
  public record Removed(int variable, int states, @Nullable LogTable table) {}

  /**
   * Entries that differ by less than this count as equal, and the difference is charged as an
   * error.
   */
  private static final double NEGLIGIBLE = 1e-14;

  /**
   * The search for a cover gives up after this many tables, or it would be quadratic in a hub's
   * degree. A table that it leaves is multiplied in later, during the elimination.
   */
  private static final int MOST_COVERS = 500;

  public static LeafElimination of(LogNetwork network) {
    return new Work(network).run();
  }

  /** A table as it changes. */
  private static final class Slot {
    private LogTable table;
    private boolean queued = true;

    Slot(LogTable table) {
      this.table = table;
    }

    boolean holds(int variable) {
      for (int other : table.scope()) {
        if (other == variable) {
          return true;
        }
      }
      return false;
    }
  }

  private static final class Work {
    private static final LogTable GONE = new LogTable(new int[0], new double[] {0});

    private final int[] states;
    private final Constant constant;
    private final double depth;
    private final List<Slot> slots;
    private final Map<Integer, List<Slot>> holders = new HashMap<>();
    private final int[] degrees;
    private final Deque<Slot> queue;
    private final List<Removed> removed = new ArrayList<>();

    Work(LogNetwork network) {
      this.states = network.states().clone();
      this.constant = network.constant().copy();
      this.depth = network.depth();
      this.slots = network.tables().stream().map(Slot::new).toList();
      this.queue = new ArrayDeque<>(slots);
      this.degrees = new int[states.length];
      for (Slot slot : slots) {
        for (int v : slot.table.scope()) {
          holders.computeIfAbsent(v, key -> new ArrayList<>()).add(slot);
          degrees[v]++;
        }
      }
    }

    LeafElimination run() {
      while (!queue.isEmpty() && !constant.isZero()) {
        Cancellation.check();
        Slot slot = queue.remove();
        slot.queued = false;
        simplify(slot);
      }
      for (int v = 0; v < states.length; v++) {
        if (states[v] > 1 && (degrees[v] == 0 || constant.isZero())) {
          constant.multiply(Math.log(states[v]));
          remove(v, null);
        }
      }
      List<LogTable> tables =
          slots.stream()
              .map(slot -> slot.table)
              .filter(table -> table.scope().length > 0 && !constant.isZero())
              .toList();
      return new LeafElimination(new LogNetwork(states, tables, constant, depth), removed);
    }

    private void simplify(Slot slot) {
      for (int v : slot.table.scope()) {
        if (degrees[v] == 1) {
          LogTable last = slot.table;
          replace(slot, summedOver(last, v));
          remove(v, last);
          return;
        }
        double variation = variation(slot.table, v);
        if (variation <= NEGLIGIBLE) {
          constant.countError(variation);
          replace(slot, slot.table.on(without(slot.table.scope(), v), states));
          return;
        }
      }
      Slot cover = cover(slot);
      if (cover != null) {
        double[] logs = cover.table.logs().clone();
        double[] more = slot.table.on(cover.table.scope(), states).logs();
        Arrays.setAll(logs, i -> logs[i] + more[i]);
        replace(cover, new LogTable(cover.table.scope(), logs));
        replace(slot, GONE);
      }
    }

    private void remove(int variable, @Nullable LogTable table) {
      removed.add(new Removed(variable, states[variable], table));
      states[variable] = 1;
    }

    private void replace(Slot slot, LogTable table) {
      int[] before = slot.table.scope();
      double[] logs = table.logs().clone();
      constant.countRoundings(4, LogTable.magnitude(logs));
      constant.multiply(LogTable.normalise(logs));
      slot.table = new LogTable(table.scope(), logs);
      enqueue(slot);
      for (int v : before) {
        if (!slot.holds(v) && --degrees[v] == 1) {
          holders(v).forEach(this::enqueue);
        }
      }
    }

    private void enqueue(Slot slot) {
      if (!slot.queued && slot.table.scope().length > 0) {
        slot.queued = true;
        queue.add(slot);
      }
    }

    /** The tables that hold a variable, and some that no longer do. */
    private List<Slot> holders(int variable) {
      List<Slot> known = Objects.requireNonNull(holders.get(variable));
      if (known.size() > 2 * degrees[variable]) {
        known.removeIf(slot -> !slot.holds(variable));
      }
      return known;
    }

    /** Another table whose scope includes this one's. */
    private @Nullable Slot cover(Slot slot) {
      int[] scope = slot.table.scope();
      int rarest = -1;
      for (int v : scope) {
        rarest = rarest < 0 || degrees[v] < degrees[rarest] ? v : rarest;
      }
      List<Slot> others = rarest < 0 ? List.of() : holders(rarest);
      // The first tables of a hub are the first to go, so the search starts from the last.
      for (int i = others.size() - 1; i >= Math.max(0, others.size() - MOST_COVERS); i--) {
        boolean covers = others.get(i) != slot;
        for (int position = 0; covers && position < scope.length; position++) {
          covers = others.get(i).holds(scope[position]);
        }
        if (covers) {
          return others.get(i);
        }
      }
      return null;
    }

    private static int[] without(int[] scope, int variable) {
      return Arrays.stream(scope).filter(other -> other != variable).toArray();
    }

    /**
     * The most that an entry differs from the one with a variable's first value, or any figure that
     * is not negligible.
     */
    private double variation(LogTable table, int variable) {
      int stride = LogTable.stride(table.scope(), variable, states);
      double[] logs = table.logs();
      double most = 0;
      for (int entry = stride; entry < logs.length && most <= NEGLIGIBLE; entry++) {
        double first = logs[entry - entry / stride % states[variable] * stride];
        most = Math.max(most, logs[entry] == first ? 0 : Math.abs(logs[entry] - first));
      }
      return most;
    }

    private LogTable summedOver(LogTable table, int variable) {
      int[] rest = without(table.scope(), variable);
      int[] offsets = LogTable.offsets(table.scope(), rest, states);
      int stride = LogTable.stride(table.scope(), variable, states);
      double[] terms = new double[states[variable]];
      double[] sums = new double[offsets.length];
      for (int entry = 0; entry < sums.length; entry++) {
        for (int value = 0; value < terms.length; value++) {
          terms[value] = table.logs()[offsets[entry] + value * stride];
        }
        sums[entry] = LogMath.sum(terms);
      }
      constant.countRoundings(4.0 * terms.length, 0);
      return new LogTable(rest, sums);
    }
  }
}
