package org.partita.elimination.internal.incomplete;

import java.util.Arrays;

/**
 * Functions of one variable that are orthonormal under a law on its values: Helmert's contrasts.
 * Function 0 is the constant 1. Function {@code a} compares the value {@code a - 1} with all
 * greater values, and is 0 at smaller ones. So a transform takes time in proportion to the number
 * of values, and products have a closed form.
 */
final class Basis {
  private final int id;
  private final double[] law;
  private final double[] own;
  private final double[] above;

  /**
   * @param id tells the bases of one build apart
   * @param weights positive, and in proportion to the law
   */
  Basis(int id, double[] weights) {
    double total = Arrays.stream(weights).sum();
    this.id = id;
    this.law = Arrays.stream(weights).map(weight -> weight / total).toArray();
    this.own = new double[law.length];
    this.above = new double[law.length];
    double tail = 0;
    for (int a = law.length - 1; a > 0; a--) {
      tail += law[a];
      double both = tail + law[a - 1];
      own[a] = Math.sqrt(tail / (law[a - 1] * both));
      above[a] = -Math.sqrt(law[a - 1] / (tail * both));
    }
    own[0] = 1;
    above[0] = 1;
  }

  int id() {
    return id;
  }

  int states() {
    return law.length;
  }

  /** The bits that hold the number of a function. */
  int bits() {
    return Integer.SIZE - Integer.numberOfLeadingZeros(law.length - 1);
  }

  /** The greatest absolute value of a function. */
  double magnitude(int function) {
    return Math.max(own[function], -above[function]);
  }

  /** The greatest value of a function less its least. */
  double range(int function) {
    return own[function] - above[function];
  }

  /** The product of two functions, {@code lower < higher}, is this multiple of the higher one. */
  double productFactor(int lower) {
    return above[lower];
  }

  /** The coefficient of function {@code part <= function} in the square of a function. */
  double squareFactor(int function, int part) {
    return part < function ? above[part] : own[function] + above[function];
  }

  /** Turns values into coefficients, along the axis of a table that has some stride. */
  void toCoefficients(double[] table, int stride) {
    if (law.length == 2) {
      mix(table, stride, law[0], law[1], law[0] * own[1], law[1] * above[1]);
      return;
    }
    for (int start = 0; start < table.length; start += stride) {
      double weight = law[start / stride % law.length];
      for (int i = start; i < start + stride; i++) {
        table[i] *= weight;
      }
    }
    toMeans(table, stride);
  }

  /** Turns the probabilities of the values into the means of the functions. */
  void toMeans(double[] table, int stride) {
    int last = law.length - 1;
    for (int block = 0; block < table.length; block += stride * law.length) {
      for (int i = block; i < block + stride; i++) {
        double tail = table[i + last * stride];
        for (int a = last; a > 0; a--) {
          double before = table[i + (a - 1) * stride];
          table[i + a * stride] = own[a] * before + above[a] * tail;
          tail += before;
        }
        table[i] = tail;
      }
    }
  }

  /** Turns coefficients into values. */
  void toValues(double[] table, int stride) {
    if (law.length == 2) {
      mix(table, stride, 1, own[1], 1, above[1]);
      return;
    }
    int last = law.length - 1;
    for (int block = 0; block < table.length; block += stride * law.length) {
      for (int i = block; i < block + stride; i++) {
        double head = table[i];
        for (int a = 1; a <= last; a++) {
          double coefficient = table[i + a * stride];
          table[i + (a - 1) * stride] = head + own[a] * coefficient;
          head += above[a] * coefficient;
        }
        table[i + last * stride] = head;
      }
    }
  }

  /** Multiplies each pair of entries by the matrix with rows (a, b) and (c, d). */
  private static void mix(double[] table, int stride, double a, double b, double c, double d) {
    for (int pair = 0; pair < table.length / 2; pair += stride) {
      for (int i = 2 * pair; i < 2 * pair + stride; i++) {
        double first = table[i];
        double second = table[i + stride];
        table[i] = a * first + b * second;
        table[i + stride] = c * first + d * second;
      }
    }
  }
}
