package org.partita.estimator.internal.annealing;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.partita.api.Model;
import org.partita.api.Trace;
import org.partita.estimator.internal.problem.BetaGrid;

/**
 * The betas of a pass: cell {@code c} goes from knot {@code c} to knot {@code c + 1} in {@code
 * steps[c]} equal steps.
 */
public record Schedule(double[] knots, long[] steps) implements Serializable {
  private static final int FIRST_CELLS = 32;
  private static final int MOST_CELLS = 96;

  /** A cell with more than this share of the steps is split, to follow a narrow peak. */
  private static final double CROWDED = 1.0 / 20;

  /** Every cell keeps some steps, in case the pilot missed something there. */
  private static final double RESERVE = 0.05;

  /**
   * The schedule before anything is known: one step for each cell, with knots at any given betas of
   * the range too.
   */
  public static Schedule first(Model model, double from, double to, double... stops) {
    double direction = to < from ? -1 : 1;
    double[] knots =
        DoubleStream.concat(
                Arrays.stream(BetaGrid.knots(model, from, to, FIRST_CELLS)), Arrays.stream(stops))
            .map(beta -> direction * beta + 0.0)
            .distinct()
            .sorted()
            .map(beta -> direction * beta + 0.0)
            .toArray();
    return from == to
        ? new Schedule(new double[] {from, to}, new long[] {1})
        : new Schedule(knots, LongStream.generate(() -> 1).limit(knots.length - 1).toArray());
  }

  /** The index of the last knot at a beta, which must be one of them. */
  public int knot(double beta) {
    int index = cells();
    while (knots[index] != beta) {
      index--;
    }
    return index;
  }

  /** The part between two knots. */
  public Schedule between(int first, int last) {
    return new Schedule(
        Arrays.copyOfRange(knots, first, last + 1), Arrays.copyOfRange(steps, first, last));
  }

  public int cells() {
    return steps.length;
  }

  public long length() {
    return Arrays.stream(steps).sum();
  }

  /** The beta after some steps of a cell. */
  public double beta(int cell, long step) {
    return step == steps[cell]
        ? knots[cell + 1]
        : knots[cell] + (knots[cell + 1] - knots[cell]) * ((double) step / (double) steps[cell]);
  }

  public Schedule reversed() {
    return new Schedule(
        IntStream.rangeClosed(0, cells()).mapToDouble(i -> knots[cells() - i]).toArray(),
        IntStream.range(0, cells()).mapToLong(i -> steps[cells() - 1 - i]).toArray());
  }

  /** The same knots, with the steps in about the same proportions. */
  public Schedule scaled(double factor) {
    return new Schedule(
        knots, Arrays.stream(steps).map(count -> wholeSteps(count * factor)).toArray());
  }

  /**
   * A schedule of about {@code length} steps with the least total variance, given the variance that
   * each cell added to ln W. That falls as 1 / steps, so steps go as the root of variance times
   * steps.
   */
  public Schedule refitted(double[] variances, double length) {
    double[] demand =
        IntStream.range(0, cells()).mapToDouble(c -> Math.sqrt(variances[c] * steps[c])).toArray();
    double total = Arrays.stream(demand).sum();
    DoubleStream.Builder newKnots = DoubleStream.builder().add(knots[0]);
    LongStream.Builder newSteps = LongStream.builder();
    int cells = cells();
    for (int c = 0; c < cells(); c++) {
      double share =
          total > 0 ? (1 - RESERVE) * demand[c] / total + RESERVE / cells() : 1.0 / cells();
      int parts = share > CROWDED && cells < MOST_CELLS ? 2 : 1;
      cells += parts - 1;
      for (int part = 1; part <= parts; part++) {
        newKnots.add(part == parts ? knots[c + 1] : (knots[c] + knots[c + 1]) / 2);
        newSteps.add(wholeSteps(length * share / parts));
      }
    }
    return new Schedule(newKnots.build().toArray(), newSteps.build().toArray());
  }

  private static long wholeSteps(double steps) {
    return Math.max(1, Math.round(Math.min(steps, 1e15)));
  }

  /** How many steps precede each knot. */
  public List<Trace.Knot> shown() {
    return IntStream.rangeClosed(0, cells())
        .mapToObj(c -> new Trace.Knot(Arrays.stream(steps, 0, c).sum(), knots[c]))
        .toList();
  }
}
