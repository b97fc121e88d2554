package org.partita.estimator.internal.source.minibucket;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.estimator.internal.confidence.Weights;

/**
 * One set of mini-bucket tables, and what the weights drawn from it have shown. This steers the
 * planning only.
 */
final class MiniBucketStage {
  /** The counted nanoseconds of one variable of a draw, until some have been seen. */
  private static final double GUESSED_VISIT_NANOS = 60;

  final Elimination.Recipe recipe;
  final MiniBucketTasks.Built built;

  private final List<Double> populations = new ArrayList<>();
  private int populationSize;
  private double memberNanos;
  private double draws;
  private double drawNanos;
  private double logSum = LogMath.ZERO;
  private double logSumOfSquares = LogMath.ZERO;

  MiniBucketStage(Elimination.Recipe recipe, MiniBucketTasks.Built built) {
    this.recipe = recipe;
    this.built = built;
    this.memberNanos = GUESSED_VISIT_NANOS * built.drawnVariables();
  }

  /** The bound that bets name, which no weight exceeds even after rounding. */
  double logBound() {
    return built.logBound() + built.allowance();
  }

  void addPopulation(int size, double logWeight, double nanos) {
    if (size != populationSize) {
      populations.clear();
      populationSize = size;
    }
    populations.add(logWeight);
    memberNanos = Math.max(memberNanos / 2, nanos / size);
  }

  void addDraws(Weights weights, double nanos) {
    draws += (double) weights.size();
    drawNanos += nanos;
    logSum = LogMath.add(logSum, weights.logSum(1));
    logSumOfSquares = LogMath.add(logSumOfSquares, weights.logSum(2));
  }

  /** How many populations of the latest size have been drawn. */
  int populations() {
    return populations.size();
  }

  int populationSize() {
    return populationSize;
  }

  double memberNanos() {
    return memberNanos;
  }

  /** The variance of a population's weight over its squared mean; infinite if all have died out. */
  double populationVariance() {
    double[] alive =
        populations.stream().mapToDouble(log -> log).filter(Double::isFinite).toArray();
    if (alive.length < 2) {
      return Double.POSITIVE_INFINITY;
    }
    // A few weights understate their own spread, so one more is imagined that lies 1 away.
    double logVariance = (StatUtils.variance(alive) * (alive.length - 1) + 1) / alive.length;
    return Math.exp(logVariance) * populations.size() / alive.length - 1;
  }

  double draws() {
    return draws;
  }

  /** The counted nanoseconds of one draw. Most end early, the sooner the wider the gap. */
  double nanosPerDraw(double gap, double floor) {
    return draws > 0
        ? 30 + drawNanos / draws
        : memberNanos * Math.min(1, (1 - Math.log(floor)) / gap) + 30;
  }

  /** The log of the mean of this stage's weights, or minus infinity if none was positive. */
  double estimate() {
    double ofPopulations =
        populations.isEmpty()
            ? LogMath.ZERO
            : LogMath.mean(populations.stream().mapToDouble(log -> log).toArray());
    boolean manyHits = 2 * logSum - logSumOfSquares > Math.log(30);
    return manyHits || (ofPopulations == LogMath.ZERO && draws > 0)
        ? logSum - Math.log(draws)
        : ofPopulations;
  }

  /**
   * The variance of one draw over its squared mean, where U is {@code e^gap} times Z. A draw that
   * ends early is 0 or at the floor.
   */
  double drawVariance(double gap, double floor) {
    double most = Math.expm1(gap);
    double least = Math.max(0, floor * Math.exp(gap) - 1);
    // Two weights of a plausible size are imagined beside those seen, in case none has come yet.
    double imagined = Math.log(2) + 2 * (logBound() + Math.max(Math.log(2 * floor), -gap / 2));
    double seen =
        Math.exp(LogMath.add(logSumOfSquares, imagined) - 2 * (logBound() - gap))
                / Math.max(1, draws)
            - 1;
    return Math.min(
        most,
        Math.max(
            least, draws < 100 * Math.exp(gap) * floor ? Math.min(seen, 2 * least + 4) : seen));
  }
}
