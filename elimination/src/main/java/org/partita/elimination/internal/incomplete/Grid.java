package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/** Dense tables over some variables of a layout. The last variable varies fastest. */
final class Grid {
  private final Layout layout;
  private final int[] variables;
  private final long[] indexMap;
  private final long fields;
  private final int size;

  Grid(Layout layout, int[] variables) {
    this.layout = layout;
    this.variables = variables;
    this.indexMap = layout.emptyMap();
    int stride = 1;
    long all = 0;
    for (int i = variables.length - 1; i >= 0; i--) {
      layout.place(variables[i], stride, indexMap);
      stride = Math.multiplyExact(stride, layout.basis(variables[i]).states());
      all |= layout.field(variables[i]);
    }
    this.size = stride;
    this.fields = all;
  }

  int size() {
    return size;
  }

  /** Whether a product depends on these variables alone. */
  boolean holds(long key) {
    return (key & ~fields) == 0;
  }

  /** Where a product's coefficient lies in a table. */
  int index(long key) {
    return (int) Layout.mapped(key, indexMap);
  }

  /** The product whose coefficient lies at each index. */
  long[] keys() {
    long[] keys = new long[size];
    int filled = 1;
    for (int i = variables.length - 1; i >= 0; i--) {
      int states = layout.basis(variables[i]).states();
      for (int function = 1; function < states; function++) {
        long key = layout.key(variables[i], function);
        for (int j = 0; j < filled; j++) {
          keys[function * filled + j] = keys[j] | key;
        }
      }
      filled *= states;
    }
    return keys;
  }

  /** Turns a table of values into coefficients, in place. So it does to several, end to end. */
  void toCoefficients(double[] table) {
    for (int i = variables.length - 1, stride = 1; i >= 0; i--) {
      Basis basis = layout.basis(variables[i]);
      basis.toCoefficients(table, stride);
      stride *= basis.states();
    }
  }

  /** Turns a table of coefficients into values, in place. */
  void toValues(double[] table) {
    for (int i = variables.length - 1, stride = 1; i >= 0; i--) {
      Basis basis = layout.basis(variables[i]);
      basis.toValues(table, stride);
      stride *= basis.states();
    }
  }

  /**
   * A table as its mean, some terms and a rest.
   *
   * @param excess the greatest entry of the table less the terms, so the mean is part of it
   */
  record Expansion(double mean, Terms terms, double excess) {}

  /** Expands a table of finite values, and keeps the terms that pass a threshold. */
  Expansion expand(double[] values, Threshold threshold) {
    double[] table = values.clone();
    toCoefficients(table);
    double mean = table[0];
    table[0] = 0;
    long[] keys = keys();
    double[] coefficients = new double[size];
    int count = 0;
    for (int i = 1; i < size; i++) {
      table[i] = threshold.apply(table[i]);
      if (table[i] != 0) {
        keys[count] = keys[i];
        coefficients[count++] = table[i];
      }
    }
    toValues(table);
    double excess = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      excess = values[i] - table[i] > excess ? values[i] - table[i] : excess;
    }
    return new Expansion(
        mean,
        new Terms(layout, Arrays.copyOf(keys, count), Arrays.copyOf(coefficients, count)),
        excess);
  }
}
