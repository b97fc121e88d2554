package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/**
 * The part of a message that comes from the terms R that reach outside the core.
 *
 * <p>That part is {@code ln E[exp(R)]}, where variable 0 has its law given the core. By Hoeffding's
 * lemma it lies above {@code E[R]} by at most an eighth of the square of R's range. In {@code
 * E[R]}, each function of variable 0 is replaced by its mean, which is a function of the core. That
 * mean is expanded, and only the large products are formed.
 */
final class OuterTerms {
  /** Products can add up, so some under the threshold are formed too. */
  private static final double SMALLER_PRODUCTS = 0.5;

  private final Layout layout;
  private final TermSums sums;

  private OuterTerms(Layout layout, TermSums sums) {
    this.layout = layout;
    this.sums = sums;
  }

  /**
   * Adds terms for that part to some sums, and returns at least the greatest value of what they
   * leave out.
   *
   * @param laws the law of variable 0 for each joint value of the core; it is overwritten
   */
  static double add(
      Terms terms, Grid whole, Grid core, double[] laws, double least, TermSums sums) {
    Layout layout = terms.layout();
    Basis basis = layout.basis(0);
    double[] largest = new double[basis.states()];
    boolean hasAny = false;
    for (int term = 0; term < terms.size(); term++) {
      if (!whole.holds(terms.key(term))) {
        int function = layout.function(terms.key(term), 0);
        largest[function] = Math.max(largest[function], Math.abs(terms.coefficient(term)));
        hasAny = true;
      }
    }
    if (!hasAny) {
      return 0;
    }
    basis.toMeans(laws, core.size());
    core.toCoefficients(laws);
    long[] keys = core.keys();
    double cut = SMALLER_PRODUCTS * least;
    Mean[] means = new Mean[largest.length];
    Arrays.setAll(means, a -> Mean.of(layout, keys, laws, a * keys.length, cut / largest[a]));

    OuterTerms products = new OuterTerms(layout, sums);
    double excess = 0;
    double range = 0;
    for (int term = 0; term < terms.size(); term++) {
      if (!whole.holds(terms.key(term))) {
        int function = layout.function(terms.key(term), 0);
        long rest = terms.key(term) & ~layout.field(0);
        double coefficient = terms.coefficient(term);
        Mean mean = means[function];
        int next = 0;
        for (; next < mean.keys.length && Math.abs(coefficient * mean.sizes[next]) >= cut; next++) {
          products.multiply(rest, mean.keys[next], coefficient * mean.sizes[next]);
        }
        double magnitude = Math.abs(coefficient) * layout.magnitude(rest);
        excess += magnitude * mean.tails[next];
        range += magnitude * basis.range(function);
      }
    }
    return excess + range * range / 8;
  }

  /**
   * The large terms of a function's mean, from the largest down.
   *
   * @param tails at least the greatest absolute value of the mean less its first so many terms
   */
  private record Mean(long[] keys, double[] sizes, double[] tails) {
    static Mean of(Layout layout, long[] keys, double[] table, int from, double least) {
      if (least == Double.POSITIVE_INFINITY) {
        return new Mean(new long[0], new double[0], new double[1]);
      }
      long[] order = new long[keys.length];
      int count = 0;
      double tail = 0;
      for (int i = 0; i < keys.length; i++) {
        double size = Math.abs(table[from + i]);
        if (size >= least) {
          order[count++] = (long) Float.floatToIntBits((float) size) << Integer.SIZE | i;
        } else if (size > 0) {
          tail += size * layout.magnitude(keys[i]);
        }
      }
      Arrays.sort(order, 0, count);
      Mean mean = new Mean(new long[count], new double[count], new double[count + 1]);
      mean.tails[count] = tail;
      for (int place = count - 1; place >= 0; place--) {
        int i = (int) order[count - 1 - place];
        mean.keys[place] = keys[i];
        mean.sizes[place] = table[from + i];
        tail += Math.abs(table[from + i]) * layout.magnitude(keys[i]);
        mean.tails[place] = tail;
      }
      return mean;
    }
  }

  /** Adds the product of two products, written in the basis again. */
  private void multiply(long left, long right, double coefficient) {
    long shared = layout.support(left) & right;
    if (shared == 0) {
      sums.add(left | right, coefficient);
      return;
    }
    int variable = layout.first(shared);
    Basis basis = layout.basis(variable);
    int a = layout.function(left, variable);
    int b = layout.function(right, variable);
    long leftRest = left & ~layout.field(variable);
    long rightRest = right & ~layout.field(variable);
    if (a != b) {
      multiply(
          leftRest | layout.key(variable, Math.max(a, b)),
          rightRest,
          coefficient * basis.productFactor(Math.min(a, b)));
      return;
    }
    for (int part = 0; part <= a; part++) {
      double factor = basis.squareFactor(a, part);
      if (factor != 0) {
        multiply(leftRest | layout.key(variable, part), rightRest, coefficient * factor);
      }
    }
  }
}
