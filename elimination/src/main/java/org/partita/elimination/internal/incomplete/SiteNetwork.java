package org.partita.elimination.internal.incomplete;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.Rounding;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.LogTable;

/**
 * A model's tables in flat arrays. Variables are numbered in the order of elimination, each scope
 * ascends, and a table belongs to its first variable. Tables with equal entries have one kind.
 */
final class SiteNetwork {
  /** Logs are added up in blocks of this many tables, which keeps the rounding small. */
  private static final int BLOCK = 1024;

  private final int[] ranks;
  private final int[] states;
  private final int[] firstTable;
  private final int[] kinds;
  private final int[] firstSlot;
  private final int[] slots;
  private final List<double[]> logs = new ArrayList<>();
  private final double logConstant;
  private final double allowance;

  /** The network must have one variable for each site of the model, and no others. */
  SiteNetwork(LogNetwork network) {
    List<LogTable> tables = new ArrayList<>(network.tables().size());
    for (LogTable table : network.tables()) {
      LogTable varying = withoutFixed(table, network.states());
      // The greatest entry of a table is 0, so one with a single entry changes nothing.
      if (varying.scope().length > 0) {
        tables.add(varying);
      }
    }
    int variables = network.states().length;
    this.ranks = SweepOrder.ranks(variables, tables);
    this.states = new int[variables];
    for (int site = 0; site < variables; site++) {
      states[ranks[site]] = network.states()[site];
    }
    this.firstTable = new int[variables + 1];
    this.kinds = new int[tables.size()];
    this.firstSlot = new int[tables.size() + 1];
    this.slots = new int[tables.stream().mapToInt(table -> table.scope().length).sum()];
    store(sorted(tables));
    this.logConstant = network.constant().log();
    double additions = BLOCK + (double) kinds.length / BLOCK + 8;
    this.allowance =
        network.constant().error(network.depth())
            + 2 * additions * Rounding.UNIT * network.depth()
            + Rounding.inSum(network.constant().isZero() ? 0 : logConstant);
  }

  private static LogTable withoutFixed(LogTable table, int[] states) {
    for (int variable : table.scope()) {
      if (states[variable] == 1) {
        return new LogTable(
            Arrays.stream(table.scope()).filter(other -> states[other] > 1).toArray(),
            table.logs());
      }
    }
    return table;
  }

  /** The tables by their first variable, and then by their last, so that alike sites look alike. */
  private LogTable[] sorted(List<LogTable> tables) {
    int[] firsts = new int[tables.size()];
    int[] lasts = new int[tables.size()];
    for (int t = 0; t < firsts.length; t++) {
      firsts[t] = states.length;
      for (int site : tables.get(t).scope()) {
        firsts[t] = Math.min(firsts[t], ranks[site]);
        lasts[t] = Math.max(lasts[t], ranks[site]);
      }
      firstTable[firsts[t]]++;
    }
    for (int v = 0; v < states.length; v++) {
      firstTable[v + 1] += firstTable[v];
    }
    long[] places = new long[firsts.length];
    for (int t = firsts.length - 1; t >= 0; t--) {
      places[--firstTable[firsts[t]]] = (long) lasts[t] << Integer.SIZE | t;
    }
    for (int v = 0; v < states.length; v++) {
      Arrays.sort(places, firstTable[v], firstTable[v + 1]);
    }
    LogTable[] sorted = new LogTable[places.length];
    Arrays.setAll(sorted, t -> tables.get((int) places[t]));
    return sorted;
  }

  private void store(LogTable[] tables) {
    Map<IntBuffer, Integer> known = new HashMap<>();
    for (int t = 0; t < tables.length; t++) {
      if (t % BLOCK == 0) {
        Cancellation.check();
      }
      int[] scope = LogNetwork.renumbered(tables[t].scope(), ranks);
      int[] ascending = scope.clone();
      Arrays.sort(ascending);
      double[] entries = new LogTable(scope, tables[t].logs()).on(ascending, states).logs();
      System.arraycopy(ascending, 0, slots, firstSlot[t], ascending.length);
      firstSlot[t + 1] = firstSlot[t] + ascending.length;
      kinds[t] =
          t > 0 && Arrays.equals(entries, logs.get(kinds[t - 1]))
              ? kinds[t - 1]
              : known.computeIfAbsent(bits(entries), key -> logs.size());
      if (kinds[t] == logs.size()) {
        logs.add(entries);
      }
    }
  }

  /** A key for some entries. A buffer of doubles would hash only their whole parts. */
  private static IntBuffer bits(double[] entries) {
    int[] halves = new int[2 * entries.length];
    Arrays.setAll(
        halves, i -> (int) (Double.doubleToLongBits(entries[i / 2]) >> (i % 2 * Integer.SIZE)));
    return IntBuffer.wrap(halves);
  }

  int variables() {
    return states.length;
  }

  /** The variable of each site of the model. Do not change the array. */
  int[] ranks() {
    return ranks;
  }

  int states(int variable) {
    return states[variable];
  }

  int tables() {
    return kinds.length;
  }

  /** A variable's tables lie from here to the first table of the next variable. */
  int firstTable(int variable) {
    return firstTable[variable];
  }

  /** A table's variables lie in the slots from here to the first slot of the next table. */
  int firstSlot(int table) {
    return firstSlot[table];
  }

  int variableAt(int slot) {
    return slots[slot];
  }

  int kinds() {
    return logs.size();
  }

  int kind(int table) {
    return kinds[table];
  }

  /** The entries of a kind of table. The greatest is 0. Do not change the array. */
  double[] logs(int kind) {
    return logs.get(kind);
  }

  /** The log of the factor that the tables leave out. */
  double logConstant() {
    return logConstant;
  }

  /** The most by which {@link #logWeights} can be wrong. */
  double allowance() {
    return allowance;
  }

  double bytes() {
    return Integer.BYTES * (3.0 * states.length + 2.0 * kinds.length + slots.length)
        + logs.stream().mapToDouble(entries -> 24 + Double.BYTES * (double) entries.length).sum();
  }

  /** The log of the model's weight, for the state in each lane. */
  double[] logWeights(Lanes lanes) {
    double[] totals = new double[lanes.count()];
    double[] sums = new double[lanes.count()];
    int[] indices = new int[lanes.count()];
    for (int block = 0; block < kinds.length; block += BLOCK) {
      Cancellation.check();
      for (int t = block; t < Math.min(kinds.length, block + BLOCK); t++) {
        for (int slot = firstSlot[t]; slot < firstSlot[t + 1]; slot++) {
          lanes.addAxis(slots[slot], states[slots[slot]]);
        }
        lanes.takeIndices(indices);
        double[] entries = logs.get(kinds[t]);
        for (int lane = 0; lane < sums.length; lane++) {
          sums[lane] += entries[indices[lane]];
        }
      }
      for (int lane = 0; lane < sums.length; lane++) {
        totals[lane] += sums[lane];
        sums[lane] = 0;
      }
    }
    Arrays.setAll(totals, lane -> totals[lane] + logConstant);
    return totals;
  }
}
