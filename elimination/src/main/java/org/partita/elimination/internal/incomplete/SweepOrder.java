package org.partita.elimination.internal.incomplete;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.partita.api.internal.Cancellation;
import org.partita.elimination.internal.tables.LogTable;

/**
 * Orders the variables so that elimination moves through the model as a front, in linear time.
 *
 * <p>The order is the reverse of a breadth-first search from a far variable (Cuthill and McKee,
 * 1969; George, 1971). The model's own numbering is kept where it fills in no more, since its
 * regularity lets more buckets be shared.
 */
final class SweepOrder {
  private static final double LEAST_GAIN = 0.97;

  private final List<LogTable> tables;
  private final int[] starts;
  private final int[] incident;

  private SweepOrder(int variables, List<LogTable> tables) {
    this.tables = tables;
    this.starts = new int[variables + 1];
    for (LogTable table : tables) {
      for (int variable : table.scope()) {
        starts[variable]++;
      }
    }
    for (int v = 0; v < variables; v++) {
      starts[v + 1] += starts[v];
    }
    this.incident = new int[starts[variables]];
    for (int t = tables.size() - 1; t >= 0; t--) {
      for (int variable : tables.get(t).scope()) {
        incident[--starts[variable]] = t;
      }
    }
  }

  /** Each variable's place in the order. */
  static int[] ranks(int variables, List<LogTable> tables) {
    int[] given = IntStream.range(0, variables).toArray();
    int[] searched = new SweepOrder(variables, tables).search();
    return fill(searched, tables) < LEAST_GAIN * fill(given, tables) ? searched : given;
  }

  /** The pairs of later neighbours, added up over the variables. */
  private static double fill(int[] ranks, List<LogTable> tables) {
    int[] later = new int[ranks.length];
    for (LogTable table : tables) {
      int first = ranks.length;
      for (int variable : table.scope()) {
        first = Math.min(first, ranks[variable]);
      }
      if (first < ranks.length) {
        later[first] += table.scope().length - 1;
      }
    }
    return Arrays.stream(later).mapToDouble(count -> (double) count * count).sum();
  }

  private int[] search() {
    int variables = starts.length - 1;
    int[] queue = new int[variables];
    byte[] visits = new byte[variables];
    byte[] tableVisits = new byte[tables.size()];
    for (int root = 0, done = 0; root < variables; root++) {
      if (visits[root] == 0) {
        int end = visit(root, queue, done, visits, tableVisits);
        done = visit(queue[end - 1], queue, done, visits, tableVisits);
      }
    }
    int[] ranks = new int[variables];
    for (int i = 0; i < variables; i++) {
      ranks[queue[i]] = variables - 1 - i;
    }
    return ranks;
  }

  /** Lists the component of a root from some place in the queue, and returns where it ends. */
  private int visit(int root, int[] queue, int from, byte[] visits, byte[] tableVisits) {
    Cancellation.check();
    byte visit = ++visits[root];
    int end = from;
    queue[end++] = root;
    for (int next = from; next < end; next++) {
      for (int i = starts[queue[next]]; i < starts[queue[next] + 1]; i++) {
        if (tableVisits[incident[i]] != visit) {
          tableVisits[incident[i]] = visit;
          for (int variable : tables.get(incident[i]).scope()) {
            if (visits[variable] != visit) {
              visits[variable] = visit;
              queue[end++] = variable;
            }
          }
        }
      }
    }
    return end;
  }
}
