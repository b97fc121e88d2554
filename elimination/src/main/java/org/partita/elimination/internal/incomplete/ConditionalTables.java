package org.partita.elimination.internal.incomplete;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.partita.elimination.internal.tables.LogTable;

/** Gathers the terms of a bucket into a few small tables, from which its law is looked up. */
final class ConditionalTables {
  /** Twice the relative error of a float, since an error can lower one weight and raise another. */
  private static final double FLOAT_ERROR = 0x1p-23;

  private ConditionalTables() {}

  /**
   * @param mostRows tables are joined while they have no more rows than this
   */
  static Conditional of(Bucket bucket, int mostRows) {
    int[] states = bucket.states();
    List<LogTable> tables = tablesOfTerms(bucket.terms(), mostRows);
    tables.addAll(bucket.hardTables());
    boolean[] isUsed = new boolean[states.length];
    int[] scope = new int[states.length];
    int count = 0;
    for (LogTable table : tables) {
      for (int variable : table.scope()) {
        if (variable > 0 && !isUsed[variable]) {
          isUsed[variable] = true;
          scope[count++] = variable;
        }
      }
    }
    scope = Arrays.copyOf(scope, count);
    double shortfall = Shares.shortfall(states[0]) + BucketSum.ROUNDING * bucket.magnitude();
    return LogTable.entries(scope, states) <= mostRows
        ? tabulated(tables, scope, states, shortfall)
        : summed(tables, states, shortfall);
  }

  /** Tables whose scopes start with variable 0, and that add up to the terms that depend on it. */
  private static List<LogTable> tablesOfTerms(Terms terms, int mostRows) {
    Layout layout = terms.layout();
    long own = layout.field(0);
    // Wide terms go first, so that narrow ones find a table that holds them already.
    long[] order = new long[terms.size()];
    int count = 0;
    for (int term = 0; term < terms.size(); term++) {
      if ((terms.key(term) & own) != 0) {
        long width = Long.bitCount(layout.support(terms.key(term)));
        order[count++] = (Long.SIZE - width) << Integer.SIZE | term;
      }
    }
    Arrays.sort(order, 0, count);
    long[] groups = new long[count];
    double[] rows = new double[count];
    int[] groupOf = new int[count];
    int groupCount = 0;
    for (int i = 0; i < count; i++) {
      long support = layout.support(terms.key((int) order[i])) & ~own;
      int best = groupCount;
      double leastGrowth = Double.POSITIVE_INFINITY;
      for (int group = 0; group < groupCount && leastGrowth > 1; group++) {
        double growth = layout.entries(support & ~groups[group]);
        if (growth < leastGrowth && (growth == 1 || growth * rows[group] <= mostRows)) {
          best = group;
          leastGrowth = growth;
        }
      }
      groupCount = Math.max(groupCount, best + 1);
      groups[best] |= support;
      rows[best] = layout.entries(groups[best]);
      groupOf[i] = best;
    }
    List<LogTable> tables = new ArrayList<>();
    Grid[] grids = new Grid[groupCount];
    for (int group = 0; group < groupCount; group++) {
      int[] scope = layout.variablesOf(groups[group] | own);
      grids[group] = new Grid(layout, scope);
      tables.add(new LogTable(scope, new double[grids[group].size()]));
    }
    for (int i = 0; i < count; i++) {
      int term = (int) order[i];
      tables.get(groupOf[i]).logs()[grids[groupOf[i]].index(terms.key(term))] =
          terms.coefficient(term);
    }
    for (int group = 0; group < groupCount; group++) {
      grids[group].toValues(tables.get(group).logs());
    }
    return tables;
  }

  private static Conditional tabulated(
      List<LogTable> tables, int[] others, int[] states, double shortfall) {
    int values = states[0];
    int[] scope = Arrays.copyOf(others, others.length + 1);
    double[] logs = new double[(int) LogTable.entries(scope, states)];
    for (LogTable table : tables) {
      int[] sources = LogTable.offsets(table.scope(), scope, states);
      for (int i = 0; i < logs.length; i++) {
        logs[i] += table.logs()[sources[i]];
      }
    }
    int[] shares = new int[logs.length / values * (values + 1)];
    for (int row = 0; row < logs.length / values; row++) {
      Shares.write(logs, row * values, values, shares, row * (values + 1));
    }
    int[] axes = new int[2 * others.length];
    for (int i = 0; i < others.length; i++) {
      axes[2 * i] = others[i];
      axes[2 * i + 1] = states[others[i]];
    }
    return new Conditional.Tabulated(values, axes, shares, shortfall);
  }

  private static Conditional summed(List<LogTable> tables, int[] states, double shortfall) {
    int values = states[0];
    int axisCount = 0;
    int entries = 0;
    for (LogTable table : tables) {
      axisCount += 2 * table.scope().length - 1;
      entries += table.logs().length / values * Conditional.Summed.rowLength(values);
    }
    int[] axes = new int[axisCount];
    float[] logs = new float[entries];
    int axis = 0;
    int entry = 0;
    double magnitude = 0;
    for (LogTable table : tables) {
      axes[axis++] = table.scope().length - 1;
      for (int i = 1; i < table.scope().length; i++) {
        axes[axis++] = table.scope()[i];
        axes[axis++] = states[table.scope()[i]];
      }
      double[] source = table.logs();
      int rows = source.length / values;
      for (int row = 0; row < rows; row++) {
        if (values == 2) {
          logs[entry++] = (float) (source[rows + row] - source[row]);
        } else {
          for (int x = 0; x < values; x++) {
            logs[entry++] = (float) source[x * rows + row];
          }
        }
      }
      magnitude += LogTable.magnitude(source);
    }
    return new Conditional.Summed(
        values, tables.size(), axes, logs, shortfall + FLOAT_ERROR * magnitude);
  }
}
