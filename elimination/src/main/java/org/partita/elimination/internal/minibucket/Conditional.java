package org.partita.elimination.internal.minibucket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.LogTable;

/**
 * The tables that a draw reads to choose one variable, once all later ones have been chosen.
 *
 * @param inputs the tables of the variable's bucket
 * @param sent the messages of the bucket's groups if it is split, and otherwise none
 * @param logScale what was subtracted from those messages, in all
 * @param affectsWeight whether this bucket, or one that depends on its variable, is split
 * @param nanos the counted work of one visit
 */
record Conditional(
    int variable,
    int states,
    Conditional.Lookup[] inputs,
    Conditional.Lookup[] sent,
    double logScale,
    boolean affectsWeight,
    double nanos) {
  private static final int CACHED_ENTRIES = 1 << 14;

  /**
   * A table, with the strides of its variables that are already chosen, and of the one to choose.
   */
  record Lookup(double[] logs, int[] variables, int[] strides, int valueStride) {
    static Lookup of(Messages messages, int table, int variable) {
      return of(
          new LogTable(messages.scope(table), messages.tables[table]),
          variable,
          messages.tree.states());
    }

    static Lookup of(LogTable table, int variable, int[] states) {
      int[] scope = table.scope();
      int[] later = Arrays.stream(scope).filter(other -> other != variable).toArray();
      return new Lookup(
          table.logs(),
          later,
          Arrays.stream(later).map(other -> LogTable.stride(scope, other, states)).toArray(),
          LogTable.stride(scope, variable, states));
    }

    int index(char[] state) {
      int index = 0;
      for (int i = 0; i < variables.length; i++) {
        index += strides[i] * state[variables[i]];
      }
      return index;
    }

    double nanos(int reads) {
      return 3 + 0.7 * variables.length + reads * (logs.length > CACHED_ENTRIES ? 6 : 1);
    }
  }

  /** One for each variable, from the last that was eliminated to the first. */
  static List<Conditional> inDrawingOrder(Messages messages) {
    List<BucketTree.Group> groups = messages.tree.groups();
    List<Conditional> conditionals = new ArrayList<>();
    for (int first = 0; first < groups.size(); first += groups.get(first).siblings()) {
      BucketTree.Group group = groups.get(first);
      int variable = group.variable();
      int states = messages.tree.states()[variable];
      int end = first + group.siblings();
      Lookup[] inputs =
          groups.subList(first, end).stream()
              .flatMapToInt(sibling -> Arrays.stream(sibling.inputs()))
              .mapToObj(table -> Lookup.of(messages, table, variable))
              .toArray(Lookup[]::new);
      Lookup[] sent =
          IntStream.range(first, group.isSplit() ? end : first)
              .mapToObj(g -> Lookup.of(messages, messages.tree.originals() + g, variable))
              .toArray(Lookup[]::new);
      double nanos =
          15
              + 4.0 * states
              + Arrays.stream(inputs).mapToDouble(input -> input.nanos(states)).sum()
              + Arrays.stream(sent).mapToDouble(message -> 8 + message.nanos(1)).sum();
      conditionals.add(
          new Conditional(
              variable,
              states,
              inputs,
              sent,
              Arrays.stream(messages.logScales, first, end).sum(),
              messages.inexact[first],
              nanos));
    }
    Collections.reverse(conditionals);
    return conditionals;
  }

  boolean isSplit() {
    return sent.length > 0;
  }

  /** Writes the log of the product of the bucket's tables at each value. */
  void logProducts(char[] state, double[] logs) {
    for (int value = 0; value < states; value++) {
      logs[value] = 0;
    }
    for (Lookup input : inputs) {
      int index = input.index(state);
      for (int value = 0; value < states; value++, index += input.valueStride) {
        logs[value] += input.logs[index];
      }
    }
  }

  /**
   * The log of the product of a split bucket's messages, which is at least the sum of the products.
   */
  double logPromised(char[] state) {
    double log = logScale;
    for (Lookup message : sent) {
      log += message.logs[message.index(state)];
    }
    return log;
  }
}
