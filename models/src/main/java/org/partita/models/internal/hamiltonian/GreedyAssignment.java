package org.partita.models.internal.hamiltonian;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;

/**
 * A state of a network that tries to avoid its zeros, in about linear time. Each variable takes the
 * value that leaves its tables the most and the best entries, and a variable with one value left
 * goes first. Nothing is undone, so the state may be forbidden.
 */
final class GreedyAssignment {
  private static final int NONE = -1;

  /** The allowed entries of a table that agree with the state so far. */
  private record Entries(int count, double leastEnergy) {
    static final Entries EMPTY = new Entries(0, Double.POSITIVE_INFINITY);

    Entries and(Entries more) {
      return new Entries(count + more.count, Math.min(leastEnergy, more.leastEnergy));
    }
  }

  private final FactorGraph model;
  private final int[] state;
  private final List<List<Factor>> tablesOf;
  private final List<BitSet> excluded;
  private final Deque<Integer> forced = new ArrayDeque<>();

  private GreedyAssignment(FactorGraph model) {
    this.model = model;
    this.state = new int[model.sites()];
    this.tablesOf = Stream.<List<Factor>>generate(ArrayList::new).limit(state.length).toList();
    this.excluded = Stream.generate(BitSet::new).limit(state.length).toList();
    Arrays.fill(state, NONE);
    for (Factor table : model.factors()) {
      for (int site : table.scope()) {
        tablesOf.get(site).add(table);
      }
    }
  }

  static int[] of(FactorGraph model) {
    GreedyAssignment search = new GreedyAssignment(model);
    model.factors().forEach(search::propagate);
    for (int site = 0; site < search.state.length; site++) {
      while (!search.forced.isEmpty()) {
        search.assign(search.forced.remove());
      }
      search.assign(site);
    }
    return search.state;
  }

  private void assign(int site) {
    if (state[site] != NONE) {
      return;
    }
    int best = 0;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int value = 0; value < model.states(site); value++) {
      state[site] = value;
      double score = 0;
      for (Factor table : tablesOf.get(site)) {
        Entries left = entries(table, 0, 0);
        score += Math.log(left.count) - left.leastEnergy;
      }
      if (score > bestScore) {
        bestScore = score;
        best = value;
      }
    }
    state[site] = best;
    tablesOf.get(site).forEach(this::propagate);
  }

  /** If a table has one variable left, strikes out the values that the table forbids it. */
  private void propagate(Factor table) {
    int last = NONE;
    for (int site : table.scope()) {
      if (state[site] == NONE) {
        if (last != NONE) {
          return;
        }
        last = site;
      }
    }
    if (last == NONE) {
      return;
    }
    BitSet struck = excluded.get(last);
    for (int value = 0; value < model.states(last); value++) {
      state[last] = value;
      if (Double.isInfinite(table.energy(model, state))) {
        struck.set(value);
      }
    }
    state[last] = NONE;
    if (struck.cardinality() >= model.states(last) - 1) {
      forced.add(last);
    }
  }

  /** {@code index} is that of the values before {@code position} in the table's scope. */
  private Entries entries(Factor table, int position, int index) {
    if (position == table.scope().length) {
      double energy = table.energies()[index];
      return Double.isFinite(energy) ? new Entries(1, energy) : Entries.EMPTY;
    }
    int site = table.scope()[position];
    int first = index * model.states(site);
    if (state[site] != NONE) {
      return entries(table, position + 1, first + state[site]);
    }
    Entries all = Entries.EMPTY;
    for (int value = 0; value < model.states(site); value++) {
      all = all.and(entries(table, position + 1, first + value));
    }
    return all;
  }
}
