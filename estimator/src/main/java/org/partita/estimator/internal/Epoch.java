package org.partita.estimator.internal;

import java.util.Arrays;
import java.util.List;

/**
 * The passes that share one allowance of failure probability, and the interval for the shifted log
 * ratio that they give.
 */
final class Epoch {
  final Span span;
  final Schedule schedule;
  final Curve curve;
  final double a;
  final int groupSize;
  private final Bet outward = new Bet();
  private final Bet back = new Bet();
  private final double[] cellVariances;
  private double variances;
  private int legs;
  private Ends ends = Ends.UNKNOWN;
  private int countAtEnds;
  private double gap;
  private double spread;

  Epoch(Span span, Schedule schedule, int groupSize, double delta) {
    this.groupSize = groupSize;
    this.span = span;
    this.schedule = schedule;
    this.a = Math.log(2 / delta);
    this.curve = new Curve(span, schedule.knots());
    this.cellVariances = new double[schedule.cells()];
  }

  void add(Leg out, Leg home) {
    outward.add(out.logWeights());
    back.add(home.logWeights());
    curve.add(out.curveRows());
    for (Leg leg : List.of(out, home)) {
      if (leg.ran()) {
        legs++;
        variances += leg.variance();
        Arrays.setAll(cellVariances, cell -> cellVariances[cell] + leg.cellVariances()[cell]);
      }
    }
    // A bound costs time in proportion to the passes, so a long run refreshes it after each further
    // per cent of them.
    if (passes() >= countAtEnds * 1.01) {
      refresh();
    }
  }

  void refresh() {
    countAtEnds = passes();
    ends = new Ends(outward.lowerBound(a), point(), -back.lowerBound(a));
    gap = -back.lowerBound(0) - outward.lowerBound(0);
    spread = gap + outward.logMean() + back.logMean();
  }

  int passes() {
    return outward.count() + back.count();
  }

  /** The steps of all the outward chains together. */
  double effort() {
    return (double) outward.count() * groupSize * (double) schedule.length();
  }

  /** The ends may cross. */
  Ends ends() {
    return ends;
  }

  /**
   * While the loss is small, both directions estimate the ratio alike. Once it is large, only
   * outward passes can be trusted not to overshoot.
   */
  private double point() {
    if (outward.count() == 0 || back.count() == 0) {
      return outward.count() > 0 ? outward.logMean() : -back.logMean();
    }
    double difference = -back.logMean() - outward.logMean();
    return outward.logMean()
        + (Math.abs(difference) < 1 ? difference * back.count() / passes() : 0);
  }

  /**
   * The loss that the spread of the weights predicts: the width that endless passes on this
   * schedule would leave.
   */
  double predictedLoss() {
    return variances / legs;
  }

  /**
   * The loss that the passes show, less its noise. Stuck chains make it larger than predicted. The
   * gap between the directions sees all of it, but is noisy; the spread between groups is steady,
   * but misses what no group has met.
   */
  double observedLoss() {
    // A log weight's variance is about the loss, whichever way that is found; a small one only.
    double variance = Math.max(predictedLoss(), Math.min(gap, 0.5));
    double noise = Math.sqrt(1.0 / outward.count() + 1.0 / back.count());
    double fromGap = gap - 2 * Math.sqrt(variance) * noise;
    return Double.isFinite(spread) ? Math.max(fromGap, spread / (1 + noise / 2)) : fromGap;
  }

  /** Whether the passes lose far more than the spread of their weights explains. */
  boolean losesTooMuch() {
    return back.count() > 0 && observedLoss() > 2 * predictedLoss();
  }

  /** The loss to expect in groups of some size. Larger groups average away the predicted part. */
  double loss(int size) {
    return predictedLoss() * groupSize / size + Math.max(0, observedLoss() - predictedLoss());
  }

  double[] cellVariances() {
    return Arrays.stream(cellVariances).map(sum -> sum / legs).toArray();
  }
}
