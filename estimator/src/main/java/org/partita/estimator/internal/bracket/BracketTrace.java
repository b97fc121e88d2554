package org.partita.estimator.internal.bracket;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.partita.api.CurvePoint;
import org.partita.api.Trace;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.source.CurveSamples;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.WeightSource;

/** Makes the trace of a bracket, after any further rounds that its curve deserves. */
final class BracketTrace {
  /**
   * The least counted work that a curve may add to a run, if it was asked for by name and if not.
   */
  private static final double REQUIRED_CURVE_NANOS = 1e10;

  private static final double IMPLIED_CURVE_NANOS = 3e8;

  /**
   * The standard error that a curve's heat capacity should have at the usual epsilon, as a share of
   * its value.
   */
  private static final double WANTED_ROUGHNESS = 0.005;

  private static final double USUAL_EPSILON = 0.1;

  private final Settings settings;
  private final Run run;
  private final Sources sources;
  private final BracketRounds rounds;
  private final Scheduler scheduler;
  private final Optional<PriorWork> priorWork;

  BracketTrace(
      SourceSetup setup,
      Sources sources,
      BracketRounds rounds,
      Scheduler scheduler,
      Optional<PriorWork> priorWork) {
    this.settings = setup.settings();
    this.run = setup.run();
    this.sources = sources;
    this.rounds = rounds;
    this.scheduler = scheduler;
    this.priorWork = priorWork;
  }

  /**
   * Runs passes for the curve alone. Unless a curve was asked for by name, those that gave an
   * answer have done enough.
   */
  void completeCurve(Set<WeightSource> answering) {
    if (settings.curve() == Settings.CurveRequest.NONE) {
      return;
    }
    boolean required = settings.curve() == Settings.CurveRequest.REQUIRED;
    double limit =
        rounds.work()
            + (required
                ? Math.max(REQUIRED_CURVE_NANOS, rounds.work())
                : Math.max(IMPLIED_CURVE_NANOS, rounds.work() / 4));
    double roughness =
        required
            ? WANTED_ROUGHNESS * Math.max(1, settings.accuracy().epsilon() / USUAL_EPSILON)
            : Double.POSITIVE_INFINITY;
    try {
      rounds.finishRound(goal -> goal == BracketLog.Goal.CURVE);
      if (rounds.isInterrupted() || priorWork.isPresent()) {
        return;
      }
      // The sources take turns, so that the limit cannot starve one side of a band.
      Deque<Sources.Named> waiting =
          new ArrayDeque<>(
              sources.all().stream()
                  .filter(named -> required || !answering.contains(named.source()))
                  .toList());
      while (!waiting.isEmpty()) {
        Sources.Named named = waiting.remove();
        int row = named.source().rows().get(named.source().rows().size() - 1);
        Optional<RoundRequest> next =
            named.source().proposeForCurve(scheduler.state(named.source(), row), roughness);
        if (next.isPresent()
            && (rounds.work() + next.get().nanos() <= limit
                || rounds.work(named.name(), row) == 0)) {
          rounds.start(named.name(), next.get(), BracketLog.Goal.CURVE);
          waiting.add(named);
        }
      }
    } catch (CancellationException stopped) {
      // The curve stays as rough as it is.
    }
  }

  Trace trace() {
    List<CurveSamples> samples =
        sources.all().stream().flatMap(named -> named.source().samples().stream()).toList();
    List<CurvePoint> curve =
        settings.curve() == Settings.CurveRequest.NONE ? List.of() : CurveSamples.curve(samples);
    List<Trace.Knot> schedule =
        samples.stream()
            .map(CurveSamples::schedule)
            .max(Comparator.comparingLong(Schedule::length))
            .map(Schedule::shown)
            .orElse(List.of());
    Optional<PriorWork> better =
        priorWork.filter(
            earlier -> curve.isEmpty() || 2 * earlier.spent().sweeps() >= run.spent().sweeps());
    return new Trace(
        better.map(PriorWork::curve).orElse(curve),
        run.progress().history(),
        better.map(PriorWork::schedule).orElse(schedule),
        settings.accuracy().kappa(),
        run.spent().distance());
  }
}
