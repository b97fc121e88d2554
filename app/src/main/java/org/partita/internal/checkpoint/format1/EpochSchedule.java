package org.partita.internal.checkpoint.format1;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.partita.api.Model;
import org.partita.api.Trace;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.BetaGrid;

/** The betas of an epoch's passes. The journal does not hold them, and the curve needs them. */
record EpochSchedule(double[] knots, long[] steps) {
  private static final int FIRST_CELLS = 32;
  private static final int MOST_CELLS = 96;
  private static final double CROWDED = 1.0 / 20;
  private static final double RESERVE = 0.05;

  static EpochSchedule first(Model model, AnnealingRange range) {
    return new EpochSchedule(
        BetaGrid.knots(model, range.from(), range.to(), FIRST_CELLS),
        LongStream.generate(() -> 1).limit(FIRST_CELLS).toArray());
  }

  long length() {
    return Arrays.stream(steps).sum();
  }

  /**
   * The refitted schedule that has a known length. Every cell grows with the length asked for, so
   * bisection finds it.
   */
  EpochSchedule refittedTo(double[] variances, long length) {
    double tooShort = 0;
    double longEnough = 2.0 * length + MOST_CELLS;
    for (int i = 0; i < 60; i++) {
      double middle = (tooShort + longEnough) / 2;
      if (refitted(variances, middle).length() < length) {
        tooShort = middle;
      } else {
        longEnough = middle;
      }
    }
    return refitted(variances, longEnough);
  }

  private EpochSchedule refitted(double[] variances, double length) {
    double[] demand =
        IntStream.range(0, steps.length)
            .mapToDouble(c -> Math.sqrt(variances[c] * steps[c]))
            .toArray();
    double total = Arrays.stream(demand).sum();
    DoubleStream.Builder newKnots = DoubleStream.builder().add(knots[0]);
    LongStream.Builder newSteps = LongStream.builder();
    int cells = steps.length;
    for (int c = 0; c < steps.length; c++) {
      double share =
          total > 0
              ? (1 - RESERVE) * demand[c] / total + RESERVE / steps.length
              : 1.0 / steps.length;
      int parts = share > CROWDED && cells < MOST_CELLS ? 2 : 1;
      cells += parts - 1;
      for (int part = 1; part <= parts; part++) {
        newKnots.add(part == parts ? knots[c + 1] : (knots[c] + knots[c + 1]) / 2);
        newSteps.add(Math.max(1, Math.round(Math.min(length * share / parts, 1e15))));
      }
    }
    return new EpochSchedule(newKnots.build().toArray(), newSteps.build().toArray());
  }

  List<Trace.Knot> shown() {
    return IntStream.rangeClosed(0, steps.length)
        .mapToObj(c -> new Trace.Knot(Arrays.stream(steps, 0, c).sum(), knots[c]))
        .toList();
  }
}
