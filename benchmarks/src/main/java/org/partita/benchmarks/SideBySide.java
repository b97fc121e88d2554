package org.partita.benchmarks;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * The median times of two jobs that take turns, and the median of their ratios. A shared machine's
 * speed drifts, and taking turns cancels most of that.
 */
record SideBySide(double first, double second, double ratio) {
  /** Each job gets the number of the round, from 1, and returns its seconds. */
  static SideBySide of(int rounds, IntToDoubleFunction first, IntToDoubleFunction second) {
    DescriptiveStatistics firsts = new DescriptiveStatistics();
    DescriptiveStatistics seconds = new DescriptiveStatistics();
    DescriptiveStatistics ratios = new DescriptiveStatistics();
    for (int round = 1; round <= rounds; round++) {
      double one = first.applyAsDouble(round);
      double other = second.applyAsDouble(round);
      firsts.addValue(one);
      seconds.addValue(other);
      ratios.addValue(one / other);
    }
    return new SideBySide(
        firsts.getPercentile(50), seconds.getPercentile(50), ratios.getPercentile(50));
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.3g s against %.3g s, ratio %.3g", first, second, ratio);
  }
}
