package org.partita.internal.checkpoint.format1;

import java.util.Arrays;
import java.util.List;
import org.partita.api.internal.Rounding;
import org.partita.estimator.internal.curve.Curve;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.Ends;

/**
 * The passes that shared one schedule and one share of delta, and their interval for the shifted
 * log ratio.
 */
final class Epoch {
  final AnnealingRange range;
  final EpochSchedule schedule;
  final Curve curve;
  private final int groupSize;
  private final double logThreshold;
  private final FixedStakeCapital outward = new FixedStakeCapital();
  private final FixedStakeCapital back = new FixedStakeCapital();
  private final double[] cellVariances;
  private double variances;
  private int directions;
  private int passesAtRefresh;
  private Ends latest = Ends.UNKNOWN;
  private Ends last = Ends.UNKNOWN;
  private Ends tightest = Ends.UNKNOWN;
  private double gap;
  private double spread;

  Epoch(AnnealingRange range, EpochSchedule schedule, int groupSize, double delta) {
    this.range = range;
    this.schedule = schedule;
    this.groupSize = groupSize;
    this.logThreshold = Math.log(2 / delta);
    this.curve = new Curve(range, schedule.knots());
    this.cellVariances = new double[schedule.steps().length];
  }

  /**
   * Each direction holds its log weights, their variance, each cell's variance, and rows of the
   * curve.
   */
  void add(Format1Journal.Result result) {
    for (int direction = 1; direction <= 2; direction++) {
      List<double[]> parts = Format1Journal.unpack(result.parts().get(direction));
      (direction == 1 ? outward : back).add(parts.get(0));
      curve.add(parts.get(3));
      if (parts.get(0).length > 0) {
        directions++;
        variances += parts.get(1)[0];
        Arrays.setAll(cellVariances, cell -> cellVariances[cell] + parts.get(2)[cell]);
      }
    }
    if (passes() >= passesAtRefresh * 1.01) {
      refresh();
    }
  }

  private void refresh() {
    passesAtRefresh = passes();
    latest = new Ends(outward.lowerBound(logThreshold), point(), -back.lowerBound(logThreshold));
    tightest = intersection(tightest, latest);
    gap = -back.lowerBound(0) - outward.lowerBound(0);
    spread = gap + outward.logMean() + back.logMean();
  }

  /** A finished run showed the latest ends, and a stopped one showed them refreshed. */
  void finish() {
    Ends stale = latest;
    refresh();
    last = intersection(stale, latest);
  }

  private static Ends intersection(Ends earlier, Ends later) {
    return new Ends(
        Math.max(earlier.low(), later.low()),
        later.point(),
        Math.min(earlier.high(), later.high()));
  }

  /** The ends at the latest refresh, by which the old pilot steered. */
  Ends latest() {
    return latest;
  }

  /** The ends at the end of the epoch. */
  Ends last() {
    return last;
  }

  /** The best ends that the epoch ever had. They all hold together. */
  Ends tightest() {
    return tightest;
  }

  /** Ends for ln Z. Partita 0.1 did not count that a long pass rounds its weight at every step. */
  Ends widened(Ends ratio) {
    double largest = Math.max(outward.largestMagnitude(), back.largestMagnitude());
    double drift = 2 * Rounding.UNIT * largest * (double) schedule.length();
    double slack = range.slack() + (drift > Rounding.NOTABLE ? drift : 0);
    return new Ends(
        range.lnZ(range.to(), ratio.low()) - slack,
        range.lnZ(range.to(), ratio.point()),
        range.lnZ(range.to(), ratio.high()) + slack);
  }

  private int passes() {
    return outward.count() + back.count();
  }

  double effort() {
    return (double) outward.count() * groupSize * (double) schedule.length();
  }

  /** The sum of the stakes that the outward weights would get today. */
  double stakes(double aim) {
    return outward.count() * Math.min(1, aim / Math.expm1(loss(groupSize)));
  }

  EpochSchedule refittedTo(long length) {
    return schedule.refittedTo(
        Arrays.stream(cellVariances).map(sum -> sum / directions).toArray(), length);
  }

  private double point() {
    if (outward.count() == 0 || back.count() == 0) {
      return outward.count() > 0 ? outward.logMean() : -back.logMean();
    }
    double difference = -back.logMean() - outward.logMean();
    return outward.logMean()
        + (Math.abs(difference) < 1 ? difference * back.count() / passes() : 0);
  }

  private double predictedLoss() {
    return variances / directions;
  }

  private double observedLoss() {
    double variance = Math.max(predictedLoss(), Math.min(gap, 0.5));
    double noise = Math.sqrt(1.0 / outward.count() + 1.0 / back.count());
    double fromGap = gap - 2 * Math.sqrt(variance) * noise;
    return Double.isFinite(spread) ? Math.max(fromGap, spread / (1 + noise / 2)) : fromGap;
  }

  boolean losesTooMuch() {
    return back.count() > 0 && observedLoss() > 2 * predictedLoss();
  }

  double loss() {
    return loss(groupSize);
  }

  double loss(int size) {
    return predictedLoss() * groupSize / size + Math.max(0, observedLoss() - predictedLoss());
  }
}
