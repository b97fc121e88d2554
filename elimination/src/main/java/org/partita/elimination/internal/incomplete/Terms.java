package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/** A sparse function: a sum of coefficients, each times a product of basis functions. */
final class Terms {
  private final Layout layout;
  private final long[] keys;
  private final double[] coefficients;

  Terms(Layout layout, long[] keys, double[] coefficients) {
    this.layout = layout;
    this.keys = keys;
    this.coefficients = coefficients;
  }

  Layout layout() {
    return layout;
  }

  int size() {
    return keys.length;
  }

  long key(int term) {
    return keys[term];
  }

  double coefficient(int term) {
    return coefficients[term];
  }

  /** The bits that some key has. */
  long usedBits() {
    long used = 0;
    for (long key : keys) {
      used |= key;
    }
    return used;
  }

  /** At least the greatest absolute value of the function. */
  double magnitude() {
    double magnitude = 0;
    for (int term = 0; term < keys.length; term++) {
      magnitude += Math.abs(coefficients[term]) * layout.magnitude(keys[term]);
    }
    return magnitude;
  }

  /**
   * For each variable, the variance of the terms that depend on it. Only terms that have one of
   * some bits count.
   */
  double[] strengths(long bits) {
    double[] strengths = new double[layout.variables()];
    for (int term = 0; term < keys.length; term++) {
      for (long rest = (keys[term] & bits) == 0 ? 0 : keys[term]; rest != 0; ) {
        int variable = layout.first(rest);
        strengths[variable] += coefficients[term] * coefficients[term];
        rest &= ~layout.field(variable);
      }
    }
    return strengths;
  }

  /** The same function on some ascending variables, among which are all that it depends on. */
  Terms on(int[] variables) {
    Layout selected = layout.select(variables);
    long[] map = layout.mapTo(selected, variables);
    long[] moved = new long[keys.length];
    for (int term = 0; term < moved.length; term++) {
      moved[term] = Layout.mapped(keys[term], map);
    }
    return new Terms(selected, moved, coefficients);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Terms terms
        && Arrays.equals(keys, terms.keys)
        && Arrays.equals(coefficients, terms.coefficients)
        && layout.equals(terms.layout);
  }

  @Override
  public int hashCode() {
    return 31 * (31 * Arrays.hashCode(keys) + Arrays.hashCode(coefficients)) + layout.hashCode();
  }
}
