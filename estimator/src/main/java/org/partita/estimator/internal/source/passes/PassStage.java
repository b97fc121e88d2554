package org.partita.estimator.internal.source.passes;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.annealing.PassNotes;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.Capital;
import org.partita.estimator.internal.confidence.End;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.curve.TaskHistograms;

/**
 * The passes that have run on one schedule, and how good their weights were. This steers the next
 * schedule and stakes. The weights themselves are in the capitals, whatever their stage.
 *
 * <p>The loss of a pass is the variance of its log weight. It is also the width that endless passes
 * would leave between the two directions, and it falls as 1 / length while the chains mix.
 */
final class PassStage {
  /** The loss that the passes predict of themselves counts as this many observed weights. */
  private static final double PRIOR_WEIGHTS = 16;

  /** The weights are judged by how a bet of this stake would have fared on them. */
  private static final double USUAL_STAKE = 0.8;

  private final Pass pass;
  private final TaskHistograms energies = new TaskHistograms();
  private final double[] cellVariances;
  private final Map<End, Side> sides =
      new EnumMap<>(Map.of(End.LOWER, new Side(End.LOWER), End.UPPER, new Side(End.UPPER)));
  private double variances;
  private int directions;
  private int tasks;

  /** The weights of one direction. */
  private static final class Side {
    private final Capital capital;
    private final Map<Double, DoubleSummaryStatistics> integrals = new HashMap<>();
    private double breakEven = Double.NaN;

    Side(End end) {
      capital = new Capital(end);
    }

    void add(Bet.Kind kind, Weights weights) {
      capital.add(new Bet(kind, Guarantee.UNPROVEN, USUAL_STAKE, 0, 0, 0), weights);
      breakEven = Double.NaN;
    }

    /** The value of ln Z at which the usual bet neither wins nor loses. */
    double breakEven() {
      breakEven = Double.isNaN(breakEven) ? capital.root(0) : breakEven;
      return breakEven;
    }

    /**
     * For log-normal weights, the sum of the squared deviations of their logs. It comes from how
     * far the usual bet falls short of their mean, since a rare large weight costs a bet much less
     * than it adds to the variance.
     */
    double scatter() {
      double shortfall = capital.count() < 2 ? 0 : Math.abs(capital.estimate() - breakEven());
      return Double.isFinite(shortfall) ? 2 * capital.count() * shortfall / USUAL_STAKE : 0;
    }
  }

  PassStage(Pass pass) {
    this.pass = pass;

    this.cellVariances = new double[pass.schedule().cells()];
  }

  /** {@code weights} are those of the last stop. */
  void add(Pass task, List<Weights> weights, Pass.Notes notes) {
    tasks++;
    energies.add(notes.energies());
    for (int i = 0; i < notes.directions().size(); i++) {
      PassNotes seen = notes.directions().get(i);
      Bet.Kind kind = task.route().kinds().get(i);
      double[] lnZ =
          notes.integrals().isPresent() ? notes.integrals().get().get(i).lnZ() : new double[0];
      for (int stop = 0; stop < lnZ.length; stop++) {
        side(kind.end)
            .integrals
            .computeIfAbsent(
                task.stops().get(stop).range().to(), beta -> new DoubleSummaryStatistics())
            .accept(lnZ[stop]);
      }
      side(kind.end).add(kind, weights.get(i));

      directions++;
      variances += seen.variance();
      Arrays.setAll(cellVariances, cell -> cellVariances[cell] + seen.cellVariances()[cell]);
    }
  }

  private Side side(End end) {
    return Objects.requireNonNull(sides.get(end));
  }

  /** The first of the stage's tasks. The others differ from it in their route and stops alone. */
  Pass pass() {
    return pass;
  }

  TaskHistograms energies() {
    return energies;
  }

  int tasks() {
    return tasks;
  }

  long length() {
    return pass.schedule().length();
  }

  /** The steps of all the outward chains together. */
  double effort() {
    return side(End.LOWER).capital.count() * pass.groupSize() * (double) length();
  }

  /** A schedule of about some length, with its steps where this stage's weights varied most. */
  Schedule refitted(double length) {
    return pass.schedule()
        .refitted(Arrays.stream(cellVariances).map(sum -> sum / directions).toArray(), length);
  }

  /** The loss to expect in groups of some size. Larger groups average away the predicted part. */
  double loss(int groupSize) {
    return predictedLoss() * pass.groupSize() / groupSize
        + Math.max(0, observedLoss() - predictedLoss());
  }

  /**
   * How far the weights fall short of a proven lower end. That shows a part of the distribution
   * that the chains never met.
   */
  double refutation(double provenLow) {
    Capital back = side(End.UPPER).capital;
    double highest =
        Math.max(
            side(End.LOWER).capital.estimate(), back.count() > 0 ? back.estimate() : LogMath.ZERO);
    double shortfall =
        provenLow - highest - 3 * Math.sqrt(predictedLoss() / Math.max(1, back.count()));
    return shortfall > 0 ? shortfall : 0;
  }

  /**
   * Whether the lanes' log weights spread so far that one lane carries each group. The weights then
   * say little of Z, and nothing of whether the chains are stuck.
   */
  boolean isShort() {
    return Arrays.stream(cellVariances).sum() / directions > pass.groupSize();
  }

  /** The value of ln Z that the outward weights suggest for the last stop. */
  double outwardEstimate() {
    return side(End.LOWER).capital.estimate();
  }

  /**
   * ln Z at a stop by integrating the energy. The chains lag behind the schedule both ways, so the
   * two directions count equally.
   */
  OptionalDouble integral(double beta) {
    return sides.values().stream()
        .flatMap(side -> Stream.ofNullable(side.integrals.get(beta)))
        .mapToDouble(DoubleSummaryStatistics::getAverage)
        .average();
  }

  /** The outward weights so far. */
  double weights() {
    return side(End.LOWER).capital.count();
  }

  /** The length that would bring the loss to 1. */
  double demand(int groupSize) {
    return loss(groupSize) * (double) length();
  }

  /**
   * The squared thermodynamic length: the steps that one lane would need for a loss of 1, if they
   * were placed well.
   */
  double squaredLength() {
    long[] steps = pass.schedule().steps();
    return Math.pow(
        IntStream.range(0, steps.length)
            .mapToDouble(cell -> Math.sqrt(cellVariances[cell] / directions * (double) steps[cell]))
            .sum(),
        2);
  }

  /** How many times the predicted loss the passes really lose. */
  double excessLoss() {
    return observedLoss() / predictedLoss();
  }

  /** Whether the passes lose far more than the spread within their groups explains. */
  boolean losesTooMuch() {
    return observedLoss() > 2 * predictedLoss();
  }

  /** The loss that the spread of the lanes within each group predicts. */
  private double predictedLoss() {
    return variances / directions;
  }

  /**
   * The loss that the weights show, less its noise. Stuck chains make it larger than predicted. The
   * spread between groups is steady, but misses what no group has met. The gap between the two
   * directions sees all of it, but is noisy.
   */
  private double observedLoss() {
    Capital outward = side(End.LOWER).capital;
    Capital back = side(End.UPPER).capital;
    double freedom = Math.max(0, outward.count() - 1) + Math.max(0, back.count() - 1);
    double fromSpread =
        (PRIOR_WEIGHTS * predictedLoss() + side(End.LOWER).scatter() + side(End.UPPER).scatter())
            / (PRIOR_WEIGHTS + freedom);
    if (outward.count() == 0 || back.count() == 0) {
      return fromSpread;
    }
    double gap = (side(End.UPPER).breakEven() - side(End.LOWER).breakEven()) / USUAL_STAKE;
    double noise =
        Math.sqrt(
            Math.max(fromSpread, Math.min(gap, 0.5)) * (1 / outward.count() + 1 / back.count()));
    return Double.isFinite(gap) ? Math.max(fromSpread, gap - 1.5 * noise) : fromSpread;
  }
}
