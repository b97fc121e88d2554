package org.partita.elimination.internal.exact;

/** Loops over arrays of one length, each short enough for the JIT compiler to vectorise. */
final class Rows {
  private Rows() {}

  static void add(double[] row, double[] terms) {
    for (int j = 0; j < row.length; j++) {
      row[j] += terms[j];
    }
  }

  static void multiply(double[] row, double[] factors) {
    for (int j = 0; j < row.length; j++) {
      row[j] *= factors[j];
    }
  }

  static void addProducts(double[] row, double[] some, double[] others) {
    for (int j = 0; j < row.length; j++) {
      row[j] += some[j] * others[j];
    }
  }

  static void addSquaredDifferences(double[] row, double[] some, double[] others) {
    for (int j = 0; j < row.length; j++) {
      double difference = some[j] - others[j];
      row[j] += difference * difference;
    }
  }

  static double sum(double[] row) {
    double sum = 0;
    for (double term : row) {
      sum += term;
    }
    return sum;
  }
}
