package org.partita.elimination.internal.incomplete;

import java.util.Arrays;
import org.partita.api.internal.Cancellation;
import org.partita.elimination.internal.tables.NegativeExp;

/**
 * Rough marginals, by damped loopy belief propagation (Pearl, 1988). All messages are updated at
 * once, so alike sites get equal beliefs. Nothing is guaranteed, and no proof depends on the
 * result. A round costs about the entries of all tables.
 */
final class BeliefPropagation {
  private static final int MOST_ROUNDS = 24;
  private static final double DAMPING = 0.25;
  private static final double SETTLED = 2e-3;
  private static final double LEAST_MESSAGE = 1e-6;
  private static final double LEAST_BELIEF = 1e-12;
  private static final double START_SHARE = 0.98;

  private final SiteNetwork network;
  private final double[][] weights;
  private final int[] starts;
  private final int messageEntries;
  private final double[] cavities;
  private final double[] sums;
  private final int[] places = new int[Integer.SIZE + 1];
  private final int[] cursor = new int[Integer.SIZE];

  BeliefPropagation(SiteNetwork network) {
    this.network = network;
    this.weights = new double[network.kinds()][];
    Arrays.setAll(weights, kind -> exponentials(network.logs(kind)));
    this.starts = new int[network.variables() + 1];
    for (int v = 0; v < network.variables(); v++) {
      starts[v + 1] = Math.addExact(starts[v], network.states(v));
    }
    int total = 0;
    int widest = 0;
    for (int t = 0; t < network.tables(); t++) {
      int before = total;
      for (int slot = network.firstSlot(t); slot < network.firstSlot(t + 1); slot++) {
        total = Math.addExact(total, network.states(network.variableAt(slot)));
      }
      widest = Math.max(widest, total - before);
    }
    this.messageEntries = total;
    this.cavities = new double[widest];
    this.sums = new double[widest];
  }

  private static double[] exponentials(double[] logs) {
    double[] weights = new double[logs.length];
    Arrays.setAll(weights, i -> logs[i] < -64 ? 0 : NegativeExp.of(logs[i]));
    return weights;
  }

  Beliefs fromUniform() {
    double[] beliefs = new double[starts[network.variables()]];
    for (int v = 0; v < network.variables(); v++) {
      Arrays.fill(beliefs, starts[v], starts[v + 1], 1.0 / network.states(v));
    }
    return settle(beliefs);
  }

  /** Starts near one state, and so finds the phase to which that state belongs. */
  Beliefs from(int[] state) {
    double[] beliefs = new double[starts[network.variables()]];
    for (int v = 0; v < network.variables(); v++) {
      Arrays.fill(beliefs, starts[v], starts[v + 1], (1 - START_SHARE) / network.states(v));
      beliefs[starts[v] + state[v]] += START_SHARE;
    }
    return settle(beliefs);
  }

  private Beliefs settle(double[] initial) {
    float[] messages = new float[messageEntries];
    Arrays.fill(messages, 1);
    double[] beliefs = initial;
    double[] next = new double[beliefs.length];
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Arrays.fill(next, 1);
      for (int t = 0, at = 0; t < network.tables(); t++) {
        if (t % 4096 == 0) {
          Cancellation.check();
        }
        at += update(t, beliefs, messages, at, round == 0 ? 0 : DAMPING, next);
      }
      double change = normalise(next, beliefs);
      double[] old = beliefs;
      beliefs = next;
      next = old;
      if (change < SETTLED) {
        break;
      }
    }
    return new Beliefs(starts, beliefs);
  }

  /** Renews a table's messages, multiplies them into the next beliefs, and returns their length. */
  private int update(
      int table, double[] beliefs, float[] messages, int at, double damping, double[] next) {
    int first = network.firstSlot(table);
    int arity = network.firstSlot(table + 1) - first;
    int length = 0;
    for (int i = 0; i < arity; i++) {
      int variable = network.variableAt(first + i);
      places[i] = length;
      for (int x = starts[variable]; x < starts[variable + 1]; x++, length++) {
        cavities[length] = beliefs[x] / messages[at + length];
        sums[length] = 0;
      }
    }
    places[arity] = length;
    sumOthers(weights[network.kind(table)], arity);
    for (int i = 0; i < arity; i++) {
      double most = Double.MIN_NORMAL;
      for (int j = places[i]; j < places[i + 1]; j++) {
        most = sums[j] > most ? sums[j] : most;
      }
      double scale = (1 - damping) / most;
      int from = starts[network.variableAt(first + i)];
      int to = from;
      double total = 0;
      for (int j = places[i]; j < places[i + 1]; j++, to++) {
        messages[at + j] = (float) (damping * messages[at + j] + scale * sums[j] + LEAST_MESSAGE);
        next[to] *= messages[at + j];
        total += next[to];
      }
      for (int x = from; total < 1e-100 && x < to; x++) {
        next[x] /= total;
      }
    }
    return length;
  }

  /** For each value of each variable, sums the table times the cavities of the other variables. */
  private void sumOthers(double[] table, int arity) {
    int last = arity - 1;
    System.arraycopy(places, 0, cursor, 0, last);
    for (int entry = 0; entry < table.length; ) {
      double outer = 1;
      for (int i = 0; i < last; i++) {
        outer *= cavities[cursor[i]];
      }
      double inner = 0;
      for (int j = places[last]; j < places[arity]; j++, entry++) {
        sums[j] += outer * table[entry];
        inner += cavities[j] * table[entry];
      }
      for (int i = 0; i < last; i++) {
        sums[cursor[i]] += last == 1 ? inner : inner * outer / cavities[cursor[i]];
      }
      for (int i = last - 1; i >= 0 && ++cursor[i] == places[i + 1]; i--) {
        cursor[i] = places[i];
      }
    }
  }

  /** Makes each variable's beliefs add up to 1, and returns the greatest change. */
  private double normalise(double[] next, double[] before) {
    double change = 0;
    for (int v = 0; v < network.variables(); v++) {
      double total = 0;
      for (int x = starts[v]; x < starts[v + 1]; x++) {
        total += next[x];
      }
      for (int x = starts[v]; x < starts[v + 1]; x++) {
        next[x] = next[x] / total + LEAST_BELIEF;
        change = Math.max(change, Math.abs(next[x] - before[x]));
      }
    }
    return change;
  }
}
