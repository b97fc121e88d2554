package org.partita.estimator.internal.source;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.api.CurvePoint;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.curve.MultipleHistogram;
import org.partita.estimator.internal.curve.TaskHistograms;
import org.partita.estimator.internal.problem.AnnealingRange;

/**
 * The energies that a source's passes have met.
 *
 * @param range says what ln Z is at the passes' anchor
 * @param schedule that of the passes which did most of the work
 */
public record CurveSamples(AnnealingRange range, Schedule schedule, TaskHistograms blocks) {
  /** A curve gets a point between any two knots if it would otherwise have fewer than this many. */
  private static final int LEAST_POINTS = 100;

  /**
   * The curve from the samples of some sources. Those that share an anchor are reweighted together.
   */
  public static List<CurvePoint> curve(List<CurveSamples> all) {
    return all.stream()
        .collect(
            Collectors.groupingBy(
                samples -> samples.range.from(), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .flatMap(together -> pooled(together).stream())
        .sorted(Comparator.comparingDouble(CurvePoint::beta))
        .toList();
  }

  private static List<CurvePoint> pooled(List<CurveSamples> together) {
    TaskHistograms blocks = new TaskHistograms();
    together.forEach(samples -> blocks.addAll(samples.blocks));
    double[] knots =
        together.stream()
            .flatMapToDouble(samples -> Arrays.stream(samples.schedule.knots()))
            .distinct()
            .sorted()
            .toArray();
    double[] betas =
        knots.length >= LEAST_POINTS
            ? knots
            : IntStream.range(0, 2 * knots.length - 1)
                .mapToDouble(i -> (knots[i / 2] + knots[(i + 1) / 2]) / 2)
                .distinct()
                .toArray();
    return blocks.size() < 2
        ? List.of()
        : MultipleHistogram.solve(blocks).curve(together.get(0).range, betas);
  }

  /**
   * The largest standard error of the heat capacity as a share of its value, or of a fifth of its
   * peak where it is less.
   */
  public double roughness() {
    List<CurvePoint.Value> values =
        pooled(List.of(this)).stream().map(CurvePoint::heatCapacity).toList();
    double least = values.stream().mapToDouble(CurvePoint.Value::mean).max().orElse(0) / 5;
    return values.stream()
        .mapToDouble(
            value -> value.error() / Math.max(Double.MIN_NORMAL, Math.max(least, value.mean())))
        .max()
        .orElse(0);
  }
}
