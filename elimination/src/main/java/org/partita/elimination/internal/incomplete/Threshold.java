package org.partita.elimination.internal.incomplete;

/**
 * What is kept of a coefficient.
 *
 * @param least a smaller coefficient is dropped
 * @param step the others are rounded to a multiple of this, which makes alike buckets equal; 0 for
 *     no rounding
 */
record Threshold(double least, double step) {
  double apply(double coefficient) {
    if (Math.abs(coefficient) < least) {
      return 0;
    }
    return step == 0 ? coefficient : Math.rint(coefficient / step) * step;
  }
}
