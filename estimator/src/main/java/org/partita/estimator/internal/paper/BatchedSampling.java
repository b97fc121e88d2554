package org.partita.estimator.internal.paper;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.CurvePoint;
import org.partita.api.Parameters;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.curve.Curve;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.Streams;

/** Cuts the sampling of a {@link PaperPlan} into tasks, and keeps the progress and the curve. */
public final class BatchedSampling implements PairedProduct.Sampling {
  private static final double TASK_NANOS = 2e7;
  private static final int MOST_WORDS_PER_TASK = 256;
  private static final int LEAST_PRODUCT_TASKS = 16;
  private static final int MOST_CURVE_KNOTS = 48;

  /** How many TPA walks or replicas share a task. A resumed run must cut its work the same way. */
  public record BatchSize(int size) {
    public static final String OF_TPA = "tpa batches";

    public static String ofProducts(int run) {
      return "product batches of run " + run;
    }
  }

  private final Run driver;
  private final TaskContext context;
  private final PaperPlan plan;
  private final double since;
  private double share;
  private List<CurvePoint> curve = List.of();
  private List<Trace.Knot> shownSchedule = List.of();

  BatchedSampling(Run driver, TaskContext context, PaperPlan plan) {
    this.driver = driver;
    this.context = context;
    this.plan = plan;
    this.since = driver.stopwatch().seconds();
  }

  @Override
  public double[] tpa(int run, long k) {
    DoubleStream.Builder points = DoubleStream.builder();
    runTpa(run, k, found -> Arrays.stream(found.betas()).forEach(points));
    return plan.energy().flipped(points.build().toArray());
  }

  /** The number of points of TPA(k). */
  long countTpa(long k) {
    LongAdder count = new LongAdder();
    runTpa(0, k, found -> count.add(found.count()));
    return count.sum();
  }

  private void runTpa(int run, long k, Consumer<TpaTask.Points> consumer) {
    // Several words of lanes share a task, so that the last walks to finish leave few lanes idle.
    int walks =
        batchSize(
            BatchSize.OF_TPA,
            TASK_NANOS / (plan.oracle().cost(Chains.LANES) * (plan.energy().qBound() + 1)));
    long tasks = (k - 1) / walks + 1;
    driver.executeOnce(
        context,
        TpaTask.Points.class,
        tasks,
        index -> new TpaTask(plan, run, index, (int) Math.min(walks, k - index * walks)),
        consumer.andThen(found -> advance(tpaShare() / (double) tasks)));
  }

  @Override
  public PairedProduct.Sums products(int run, double[] paperSchedule, long r) {
    ScaledEnergy energy = plan.energy();
    double[] schedule = energy.alongRange(paperSchedule);
    int shown = run == 0 ? Math.min(MOST_CURVE_KNOTS, schedule.length) : 0;
    int[] curveKnots =
        IntStream.range(0, shown)
            .map(i -> (int) ((long) i * (schedule.length - 1) / (shown - 1)))
            .toArray();
    Curve sums =
        new Curve(
            energy.range(),
            Arrays.stream(curveKnots).mapToDouble(knot -> schedule[knot]).toArray());
    int replicas =
        batchSize(
            BatchSize.ofProducts(run),
            Math.min(
                TASK_NANOS / (plan.oracle().cost(Chains.LANES) * schedule.length),
                (double) r / (LEAST_PRODUCT_TASKS * Chains.LANES)));
    long tasks = (r - 1) / replicas + 1;
    DoubleStream.Builder logW = DoubleStream.builder();
    DoubleStream.Builder logV = DoubleStream.builder();
    driver.executeOnce(
        context,
        ProductTask.Products.class,
        tasks,
        index ->
            new ProductTask(
                plan,
                schedule,
                curveKnots,
                run,
                index,
                (int) Math.min(replicas, r - index * replicas)),
        found -> {
          logW.add(found.logW());
          logV.add(found.logV());
          sums.add(found.curveRows());
          advance((1 - tpaShare()) / (double) tasks);
        });
    if (run == 0) {
      curve = sums.points();
      shownSchedule =
          Arrays.stream(curveKnots).mapToObj(knot -> new Trace.Knot(knot, schedule[knot])).toList();
    }
    return energy.inPaperTerms(
        LogMath.sum(logW.build().toArray()), LogMath.sum(logV.build().toArray()));
  }

  @Override
  public UniformRandomProvider random(int run) {
    return context.streams().get(Streams.Purpose.FIRST_INDEX, run, 0);
  }

  private int batchSize(String decision, double words) {
    return driver.decide(
            decision,
            BatchSize.class,
            () ->
                new BatchSize(
                    Chains.LANES * (int) Math.max(1, Math.min(MOST_WORDS_PER_TASK, words))))
        .size;
  }

  /** TPA's share of the time of one run. */
  private double tpaShare() {
    Parameters parameters = plan.parameters();
    return 2.0 * parameters.d() / (2.0 * parameters.d() + (double) parameters.r());
  }

  private void advance(double shareOfRun) {
    share += shareOfRun / plan.parameters().runs();
    driver.progress().report(plan.countsOnly() ? "TPA" : "paired product", since, share);
  }

  Trace trace() {
    Parameters parameters = plan.parameters();
    return new Trace(
        curve,
        driver.progress().history(),
        shownSchedule,
        parameters.kappa(),
        driver.spent().distance() / parameters.runs());
  }
}
