package org.partita.estimator.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.Approach;
import org.partita.api.Chains;
import org.partita.api.CurvePoint;
import org.partita.api.Parameters;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Numbers;

/**
 * Kolmogorov's estimator: a schedule from every d-th point of TPA(k), the paired product of r
 * replicas along it, and the median of a few such runs.
 *
 * <p>It assumes an oracle within the enforced budget at every beta of the span. The ratio is then
 * within a factor {@code 1 + epsilon} with the stated confidence. Each run makes {@code mq(r + d) +
 * 2r + k} oracle calls on average. Source: Kolmogorov, "A Faster Approximation Algorithm for the
 * Gibbs Partition Function" (COLT 2018), Algorithms 1, 2 and 4.
 */
final class PairedProduct implements Strategy {
  private static final double TASK_NANOS = 2e7;
  private static final int MOST_CURVE_KNOTS = 48;
  private static final int MOST_WORDS_PER_TASK = 256;
  private static final int BYTES_PER_POINT = 40;

  private final Budgeted budgeted;
  private final Design design;
  private final Run run;
  private final Frame frame;
  private List<CurvePoint> curve = List.of();
  private List<Trace.Knot> shownSchedule = List.of();

  private PairedProduct(Budgeted budgeted, Design design) {
    this.budgeted = budgeted;
    this.design = design;
    this.run = budgeted.run();
    this.frame = budgeted.frame();
  }

  /**
   * The parameters and the budget, with the search for an oracle that meets it within {@code
   * mostNanos} of counted work.
   */
  record Draft(Frame frame, Design design, Selector.Found found) {
    static Draft of(Run run, Selector selector, Frame frame, double mostNanos) {
      Settings settings = run.settings;
      Design design =
          Design.choose(frame, settings.firstEpsilon(), settings.accuracy(), settings.tuning());
      double distance = design.enforcedBudget(frame.qBound(), settings.accuracy().kappa());
      return new Draft(
          frame,
          design,
          Budgeted.findOracle(selector, frame, distance, design.cost(frame.qBound()), mostNanos));
    }

    PairedProduct complete(Run run, Selector selector, String choice) {
      Supply supply = found.orRefuse(Budgeted.WAY_ON);
      double q = frame.qBound();
      double kappa = run.settings.accuracy().kappa();
      Parameters parameters =
          new Parameters(
              design.d(),
              design.m(),
              design.k(),
              design.r(),
              design.runs(),
              q,
              kappa,
              design.paperBudget(q, kappa),
              design.enforcedBudget(q, kappa),
              supply.quote().sweeps());
      Approach approach =
          Budgeted.approach(
              Method.PAIRED_PRODUCT,
              "Kolmogorov's theorem for the paired product",
              selector,
              supply,
              choice,
              parameters);
      return new PairedProduct(
          new Budgeted(run, frame, supply, approach, design.calls(q), design.cost(q)), design);
    }
  }

  @Override
  public Forecast forecast() {
    return budgeted.forecast();
  }

  @Override
  public Outcome estimate() {
    if ((double) design.k() * frame.qBound() * BYTES_PER_POINT
        > Math.min((double) Runtime.getRuntime().maxMemory(), 4e10)) {
      throw new RefusalException(
          "The schedule could take "
              + Numbers.rounded((double) design.k() * frame.qBound(), 2)
              + " TPA points, more than the heap holds. Use --method bracket.");
    }
    double since = run.stopwatch.seconds();
    double[] ratios = new double[design.runs()];
    for (int index = 0; index < ratios.length; index++) {
      int done = index;
      ratios[index] =
          logRatio(
              index,
              share ->
                  run.report(
                      "paired product", since, (done + share) / ratios.length, Ends.UNKNOWN));
    }
    Arrays.sort(ratios);
    double median = ratios[ratios.length / 2];
    double reach = Math.log1p(run.settings.accuracy().epsilon());
    return budgeted.outcome(
        new Ends(median - reach, median, median + reach),
        run.trace(curve, shownSchedule, design.runs()));
  }

  private double logRatio(int index, DoubleConsumer progress) {
    double tpaShare = 2.0 * design.d() / (2.0 * design.d() + (double) design.r());
    double[] schedule = schedule(index, share -> progress.accept(tpaShare * share));
    int shown = index == 0 ? Math.min(MOST_CURVE_KNOTS, schedule.length) : 0;
    int[] curveKnots =
        IntStream.range(0, shown)
            .map(i -> (int) ((long) i * (schedule.length - 1) / (shown - 1)))
            .toArray();
    Curve sums =
        new Curve(
            frame.span(), Arrays.stream(curveKnots).mapToDouble(knot -> schedule[knot]).toArray());
    double affordable = TASK_NANOS / (budgeted.supply().cost(Chains.LANES) * schedule.length);
    int replicas =
        Chains.LANES
            * (int)
                Math.max(
                    1,
                    Math.min(
                        Math.min(MOST_WORDS_PER_TASK, affordable),
                        design.r() / (16.0 * Chains.LANES)));
    long tasks = (design.r() - 1) / replicas + 1;
    double[] totals = {LogMath.ZERO, LogMath.ZERO};
    run.execute(
        tasks,
        task ->
            new ProductTask(
                budgeted.supply().source(),
                budgeted.distance(),
                frame.span().origin(),
                schedule,
                curveKnots,
                index,
                task,
                (int) Math.min(replicas, design.r() - task * replicas)),
        (task, parts) -> {
          Arrays.setAll(totals, i -> LogMath.add(totals[i], parts.get(0)[i]));
          sums.add(parts.get(1));
          progress.accept(tpaShare + (1 - tpaShare) * (task + 1.0) / (double) tasks);
          return true;
        });
    if (index == 0) {
      curve = sums.points();
      shownSchedule =
          Arrays.stream(curveKnots).mapToObj(knot -> new Trace.Knot(knot, schedule[knot])).toList();
    }
    return totals[0] - totals[1];
  }

  /**
   * Both ends of the span and every d-th TPA point from a uniform first index, in order from the
   * span's start.
   */
  private double[] schedule(int index, DoubleConsumer progress) {
    TpaTask.Batches batches =
        new TpaTask.Batches(frame, budgeted.supply(), budgeted.distance(), index, design.k(), true);
    DoubleStream.Builder found = DoubleStream.builder();
    run.execute(
        batches.size(),
        batches::task,
        (task, parts) -> {
          Arrays.stream(parts.get(1)).forEach(found);
          progress.accept((task + 1.0) / (double) batches.size());
          return true;
        });
    double[] points = found.build().map(beta -> frame.sign() * beta).sorted().toArray();
    int first = run.workshop.stream(Workshop.Purpose.FIRST_INDEX, index, 0).nextInt(design.d());
    Span span = frame.span();
    double direction = Math.signum(span.to() - span.from());
    DoubleStream kept =
        IntStream.iterate(first, i -> i < points.length, i -> i + design.d())
            .mapToDouble(i -> frame.sign() * points[i]);
    return DoubleStream.concat(DoubleStream.of(span.from(), span.to()), kept)
        .map(beta -> direction * beta)
        .sorted()
        .map(beta -> direction * beta + 0.0)
        .toArray();
  }
}
