package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.partita.api.Cost;
import org.partita.api.CurvePoint;
import org.partita.api.Listener;
import org.partita.api.Progress;
import org.partita.api.Trace;
import org.partita.api.internal.Round;
import org.partita.api.internal.Task;
import org.partita.api.internal.TaskRunner;

/**
 * The driver's side of a run: it hands out rounds of tasks, adds up what they spent, and reports
 * progress.
 */
final class Run {
  private static final int MOST_HISTORY = 2000;
  private static final double CALIBRATION_SECONDS = 0.6;

  final Workshop workshop;
  final Settings settings;
  final Stopwatch stopwatch;
  private final TaskRunner runner;
  private final Listener listener;
  private final List<Progress> history = new ArrayList<>();
  private double calls;
  private double sweeps;
  private double distanceSpent;

  /** Takes the parts of a task's result that follow its meter's reading; false ends the round. */
  @FunctionalInterface
  interface Merger {
    boolean merge(long index, List<double[]> parts);
  }

  Run(
      Workshop workshop,
      Settings settings,
      TaskRunner runner,
      Listener listener,
      Stopwatch stopwatch) {
    this.workshop = workshop;
    this.settings = settings;
    this.runner = runner;
    this.listener = listener;
    this.stopwatch = stopwatch;
  }

  /** Runs tasks whose results are {@link Packed} with a {@link Meter#reading} first. */
  void execute(long size, LongFunction<Task<Workshop>> tasks, Merger merger) {
    runner.run(
        workshop,
        new Round<>() {
          @Override
          public long size() {
            return size;
          }

          @Override
          public Task<Workshop> task(long index) {
            return tasks.apply(index);
          }

          @Override
          public boolean merge(long index, double[] result) {
            List<double[]> parts = Packed.unpack(result);
            Meter.Reading reading = Meter.Reading.of(parts.get(0));
            calls += reading.calls();
            sweeps += reading.sweeps();
            distanceSpent += reading.distance();
            return merger.merge(index, parts.subList(1, parts.size()));
          }
        },
        () -> stopwatch.seconds() >= stopwatch.limitSeconds() || listener.wantsStop());
  }

  /** Runs a few tasks, and returns the first number of each result. */
  double[] evaluate(List<? extends Task<Workshop>> tasks) {
    double[] values = new double[tasks.size()];
    execute(
        tasks.size(),
        index -> tasks.get((int) index),
        (index, parts) -> {
          values[(int) index] = parts.get(0)[0];
          return true;
        });
    return values;
  }

  /**
   * The wall time that each task like this one adds when all workers are busy, once the code is
   * warm.
   */
  double secondsPerTask(Task<Workshop> task) {
    double begin = stopwatch.seconds();
    double best = Double.POSITIVE_INFINITY;
    do {
      double start = stopwatch.seconds();
      execute(runner.parallelism(), index -> task, (index, parts) -> true);
      best = Math.min(best, stopwatch.seconds() - start);
    } while (stopwatch.seconds() - begin < CALIBRATION_SECONDS);
    return best / runner.parallelism();
  }

  /**
   * Reports a phase that began at {@code since} and has done a share of its work, or NaN if that is
   * unknown.
   */
  void report(String phase, double since, double share, Ends ends) {
    double now = stopwatch.seconds();
    double left =
        Math.max(0, Math.min((now - since) * (1 - share) / share, stopwatch.limitSeconds() - now));
    Progress progress =
        new Progress(
            phase, now, Double.isFinite(left) ? left : Double.NaN, ends.low(), ends.high());
    if (Double.isFinite(ends.low()) || Double.isFinite(ends.high())) {
      if (history.size() == MOST_HISTORY) {
        List<Progress> thinned =
            IntStream.range(0, MOST_HISTORY / 2).mapToObj(i -> history.get(2 * i)).toList();
        history.clear();
        history.addAll(thinned);
      }
      history.add(progress);
    }
    listener.onProgress(progress);
  }

  Cost cost() {
    return new Cost((long) calls, (long) (sweeps * workshop.model.sites()), stopwatch.seconds());
  }

  /** The trace of a method that repeated itself {@code runs} times. */
  Trace trace(List<CurvePoint> curve, List<Trace.Knot> schedule, int runs) {
    return new Trace(curve, history, schedule, settings.accuracy().kappa(), distanceSpent / runs);
  }
}
