package org.partita.elimination.internal.tables;

import java.util.Arrays;
import org.partita.api.internal.LogMath;

/**
 * The log weight of each assignment of a scope, whose last variable varies fastest. Zeros are minus
 * infinity.
 */
public record LogTable(int[] scope, double[] logs) {
  /** The number of assignments of a scope, as a double so that it cannot overflow. */
  public static double entries(int[] scope, int[] states) {
    double entries = 1;
    for (int variable : scope) {
      entries *= states[variable];
    }
    return entries;
  }

  /**
   * How far the index into a table moves when a variable grows by one; 0 if it is not in the scope.
   */
  public static int stride(int[] scope, int variable, int[] states) {
    int stride = 0;
    for (int other : scope) {
      stride = other == variable ? 1 : stride * states[other];
    }
    return stride;
  }

  /**
   * For each assignment of some variables, in order, how far it moves the index into a table on
   * {@code scope}.
   */
  public static int[] offsets(int[] scope, int[] variables, int[] states) {
    int[] offsets = {0};
    for (int variable : variables) {
      int stride = stride(scope, variable, states);
      int count = states[variable];
      int[] longer = new int[offsets.length * count];
      for (int i = 0; i < longer.length; i++) {
        longer[i] = offsets[i / count] + i % count * stride;
      }
      offsets = longer;
    }
    return offsets;
  }

  /**
   * The table on another scope. A variable that is left out takes its first value, and a new one
   * has no effect.
   */
  public LogTable on(int[] other, int[] states) {
    return Arrays.equals(scope, other)
        ? this
        : new LogTable(other, pick(offsets(scope, other, states)));
  }

  double[] pick(int[] indices) {
    double[] picked = new double[indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = logs[indices[i]];
    }
    return picked;
  }

  public static double max(double[] logs) {
    double most = LogMath.ZERO;
    for (double log : logs) {
      most = log > most ? log : most;
    }
    return most;
  }

  /** The greatest absolute value of a finite entry. */
  public static double magnitude(double[] logs) {
    double most = 0;
    for (double log : logs) {
      most = log != LogMath.ZERO && Math.abs(log) > most ? Math.abs(log) : most;
    }
    return most;
  }

  /** Subtracts the greatest entry from all of them, in place, and returns it. */
  public static double normalise(double[] logs) {
    double most = max(logs);
    for (int i = 0; most != LogMath.ZERO && most != 0 && i < logs.length; i++) {
      logs[i] -= most;
    }
    return most;
  }
}
