package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.partita.api.Approach;
import org.partita.api.Chains;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Task;

/**
 * Encloses ln Z between the bounds that annealing passes in the two directions give, and stops as
 * soon as they are close enough.
 *
 * <p>It assumes an invariant kernel, and for the upper end an oracle at the target. The interval
 * then holds with the stated confidence whenever the run stops; docs/bracket.md has the proof. A
 * pilot lengthens and reshapes the schedule until the loss of a pass is small. The cost is about
 * {@code 4 ln(2 / delta) (Len / epsilon)^2} sweeps times the kernel's autocorrelation, for a
 * thermodynamic length Len. Source: Grosse, Ghahramani and Adams, "Sandwiching the marginal
 * likelihood using bidirectional Monte Carlo" (2015).
 */
final class Bracket implements Strategy {
  /** The pilot ends when its loss is within this factor of the one wanted. */
  private static final double PILOT_REACH = 4;

  /**
   * The whole width is 2 in units of {@code ln(1 + epsilon)}. Beyond this loss, starting again is
   * quicker than going on.
   */
  private static final double MOST_LOSS = 1.6;

  /** Short passes hide slow modes, and too long a schedule costs much less than too short a one. */
  private static final double CAUTION = 1.3;

  private static final double MOST_GROWTH = 6;

  /**
   * After this much counted work, growth slows, so that a time limit wastes less of the last round.
   */
  private static final double SLOW_NANOS = 2e9;

  /**
   * Without a time limit, a run whose loss has stopped falling ends after this much counted work.
   */
  private static final double PATIENCE_NANOS = 6e10;

  /** Without a time limit, the search for an allowed state ends after passes this long. */
  private static final double SEARCH_STEPS_PER_SITE = 2000;

  private static final double FREE_START_NANOS = 1e7;

  private static final String STALLED =
      "The gap between the two directions does not shrink as it should with longer passes, a sign of stuck chains.";

  private final Run run;
  private final List<Span> spans;
  private final Passes passes;
  private final String choice;
  private final Ledger ledger;
  private final Set<String> warnings = new LinkedHashSet<>();
  private int groupSize;
  private long nextIndex;
  private double work;
  private boolean ended;

  Bracket(Run run, List<Span> spans, Passes passes, String choice) {
    Settings.Accuracy accuracy = run.settings.accuracy();
    this.run = run;
    this.spans = spans;
    this.passes = passes;
    this.choice = choice;
    this.ledger =
        new Ledger(1 - accuracy.confidence() - accuracy.kappa(), passes.supply().isPresent());
    this.groupSize = run.settings.groupSize();
  }

  @Override
  public Outcome estimate() {
    try {
      pilot().ifPresent(this::sample);
    } catch (CancellationException stopped) {
      ledger.refresh();
      if (!isDone()) {
        warnings.add("The run was stopped before the interval was as narrow as asked.");
      }
    }
    Ends ends = ledger.ends();
    Guarantee guarantee = passes.guarantee();
    if (ends.low() > ends.high()) {
      warnings.add(
          "The two ends crossed, a sign of stuck chains or a faulty sampler, so the upper end is given as infinity.");
      ends = new Ends(ends.low(), ends.point(), Double.POSITIVE_INFINITY);
      guarantee = Guarantee.UNPROVEN;
    }
    if (guarantee == Guarantee.UNPROVEN
        && !ledger.meets(epsilon())
        && ledger.best().filter(Epoch::losesTooMuch).isPresent()) {
      warnings.add(STALLED);
    }
    List<Trace.Knot> schedule =
        ledger.best().map(epoch -> epoch.schedule.shown()).orElse(List.of());
    return new Outcome(
        ends,
        ledger.meets(epsilon()),
        approach(guarantee),
        run.trace(ledger.curve(), schedule, 1),
        List.copyOf(warnings));
  }

  @Override
  public Forecast forecast() {
    Optional<Epoch> planned = pilot();
    Cost pilotCost = run.cost();
    if (planned.isEmpty()) {
      return new Forecast(approach(passes.guarantee()), pilotCost);
    }
    Epoch main = planned.get();
    double tasks = (double) plannedTasks(main, epsilon());
    // A shortened outward task times the steps, and a very short return task the starts.
    Schedule shortest = main.schedule.scaled(0);
    Schedule trial = main.schedule.scaled(Math.min(1, 1e8 / passes.stepNanos(main.schedule)));
    double stretch = (double) main.schedule.length() / (double) trial.length();
    double seconds =
        stretch * run.secondsPerTask(task(main.span, trial, groupSize, 0))
            + (passes.oneWay()
                ? run.secondsPerTask(task(main.span, shortest, groupSize, 1)) / 2
                : 0);
    double steps = (double) main.schedule.length();
    double calls =
        passes.supply().isEmpty()
            ? 0
            : passes.weightsPerPair(groupSize) / 2.0 * (passes.oneWay() ? 1 : steps + 1);
    double sweeps =
        calls * passes.supply().map(Supply::sweeps).orElse(0.0)
            + (passes.kernel().isEmpty() ? 0 : (passes.oneWay() ? 1 : 2) * Chains.LANES * steps);
    return new Forecast(
        approach(passes.guarantee()),
        new Cost(
            pilotCost.oracleCalls() + (long) (tasks * calls),
            (long) (pilotCost.siteUpdates() + tasks * sweeps * run.workshop.model.sites()),
            pilotCost.seconds() + tasks * seconds));
  }

  private Approach approach(Guarantee guarantee) {
    return new Approach(
        Method.BRACKET.label(),
        passes.sampler(),
        choice + " " + passes.choice(),
        guarantee,
        passes.lowerEndProven(),
        passes.evidence(),
        Optional.empty());
  }

  private double epsilon() {
    return run.settings.accuracy().epsilon();
  }

  /** Fits the schedule, and returns the main epoch unless the run is over. */
  private Optional<Epoch> pilot() {
    double wantedLoss = Math.log1p(run.settings.firstEpsilon());
    List<Epoch> rivals = new ArrayList<>();
    // Every loop ends as soon as the run is done. The tasks for any epsilon are then the first of
    // those for a smaller one, which lets a checkpoint be continued.
    for (int i = 0; i < spans.size() && !isDone(); i++) {
      Span span = spans.get(i);
      rivals.add(pilotRound(span, Schedule.first(run.workshop.model, span.from(), span.to())));
    }
    Trend trend = new Trend();
    for (int round = 1; !isDone(); round++) {
      rivals.sort(Comparator.comparingDouble(this::demand));
      // An anchor is judged on a schedule that has been fitted twice.
      if (round == 3) {
        rivals.subList(1, rivals.size()).clear();
      }
      Epoch best = rivals.get(0);
      boolean searching = best.span.findsNone(ledger.ends()) || ledger.ends().low() == LogMath.ZERO;
      if (round >= 2 && !searching && loss(best) <= PILOT_REACH * wantedLoss) {
        return Optional.of(
            ledger.openMain(
                best.span,
                best.schedule.refitted(best.cellVariances(), CAUTION * demand(best) / wantedLoss),
                groupSize));
      }
      trend.add(best.schedule.length(), loss(best));
      if (isHopeless(best, trend, searching)) {
        return Optional.empty();
      }
      if (trend.isSlow() && best.losesTooMuch()) {
        groupSize = Chains.LANES;
      }
      double mostGrowth = work > SLOW_NANOS && run.settings.course().hurried() ? 2.5 : MOST_GROWTH;
      double growth =
          searching
              ? mostGrowth
              : Math.max(2, Math.min(mostGrowth, 1.5 * loss(best) / (PILOT_REACH * wantedLoss)));
      for (int i = 0; i < rivals.size() && !isDone(); i++) {
        Epoch last = rivals.get(i);
        rivals.set(
            i,
            pilotRound(
                last.span,
                last.schedule.refitted(last.cellVariances(), growth * last.schedule.length())));
      }
    }
    return Optional.empty();
  }

  private double loss(Epoch epoch) {
    return epoch.loss(groupSize);
  }

  /** The steps that would bring an epoch's loss to 1. */
  private double demand(Epoch epoch) {
    return loss(epoch) * epoch.schedule.length();
  }

  private boolean isHopeless(Epoch epoch, Trend trend, boolean searching) {
    if (!searching && trend.hasStalled()) {
      warnings.add(STALLED);
    }
    boolean searchedEnough =
        searching
            && (work > PATIENCE_NANOS
                || epoch.schedule.length() > SEARCH_STEPS_PER_SITE * run.workshop.model.sites());
    return !run.stopwatch.hasLimit()
        && (searchedEnough || (trend.hasStalled() && work > PATIENCE_NANOS));
  }

  /** Short passes are not worth many exact starts, so the pilot lets more lanes share one. */
  private Epoch pilotRound(Span span, Schedule schedule) {
    int size = groupSize;
    while (size < Chains.LANES
        && passes.startNanos(size) > Math.max(FREE_START_NANOS, passes.stepNanos(schedule))) {
      size *= 2;
    }
    Epoch epoch = ledger.openPilot(span, schedule, size);
    execute(
        epoch, groupSize > 2 * Passes.LEAST_GROUP ? 4 : 2, "pilot", () -> Double.NaN, this::isDone);
    return epoch;
  }

  /**
   * Samples through each accuracy that has been asked for. Passes that lose too much could never
   * get there, so longer ones take over in a new epoch.
   */
  private void sample(Epoch first) {
    Epoch main = first;
    for (double target : run.settings.course().epsilons()) {
      BooleanSupplier reached = () -> isDone() || ledger.meets(target);
      for (int restarts = 0; !reached.getAsBoolean(); ) {
        if (isTooLossy(main, target)) {
          if (++restarts > 2) {
            warnings.add(STALLED);
          }
          if (restarts > 2 && work > PATIENCE_NANOS && !run.stopwatch.hasLimit()) {
            return;
          }
          double shortfall =
              Math.max(
                  2,
                  Math.max(
                          main.predictedLoss(),
                          Math.min(MOST_GROWTH * Math.log1p(target), main.observedLoss()))
                      / Math.log1p(target));
          groupSize = restarts > 1 ? Math.min(Chains.LANES, 2 * groupSize) : groupSize;
          main =
              ledger.openMain(
                  main.span,
                  main.schedule.refitted(main.cellVariances(), shortfall * main.schedule.length()),
                  groupSize);
        }
        Epoch epoch = main;
        long start = nextIndex;
        double planned = (double) plannedTasks(epoch, target);
        execute(
            epoch,
            Long.MAX_VALUE,
            "sampling",
            () -> Math.min(0.99, (double) (nextIndex - start) / planned),
            () -> reached.getAsBoolean() || isTooLossy(epoch, target));
      }
    }
  }

  private boolean isTooLossy(Epoch epoch, double target) {
    return epoch.passes() >= 2 * passes.weightsPerPair(epoch.groupSize)
        && (loss(epoch) > MOST_LOSS * Math.log1p(target)
            || ledger.ends().low() > epoch.span.answer(epoch.ends()).high());
  }

  /** Half of the allowed width goes to the loss, and half to the {@code 2a / t} of t passes. */
  private long plannedTasks(Epoch main, double target) {
    return 2 * (long) Math.ceil(2 * main.a / Math.log1p(target) / passes.weightsPerPair(groupSize));
  }

  private Task<Workshop> task(Span span, Schedule schedule, int size, long index) {
    return passes.task(span, schedule, size, run.settings.accuracy().kappa(), index);
  }

  private void execute(
      Epoch epoch, long tasks, String phase, DoubleSupplier share, BooleanSupplier reached) {
    Schedule schedule = epoch.schedule;
    int size = epoch.groupSize;
    long first = nextIndex;
    double since = run.stopwatch.seconds();
    run.execute(
        tasks,
        index -> task(epoch.span, schedule, size, first + index),
        (index, parts) -> {
          Leg outward = Leg.unpack(parts.get(0));
          Leg back = Leg.unpack(parts.get(1));
          nextIndex++;
          work += passes.stepNanos(schedule) + passes.startNanos(size) / 2;
          if (!outward.ran() && !back.ran()) {
            // Skipping the pass or drawing it again would favour fast samples, so the run ends with
            // what came before it.
            warnings.add(
                "The sampler '"
                    + passes.sampler()
                    + "' could not deliver a sample within mixing.max-sweeps and the budget, so the run ended early.");
            ended = true;
          }
          epoch.add(outward, back);
          run.report(phase, since, share.getAsDouble(), ledger.ends());
          return !reached.getAsBoolean();
        });
  }

  private boolean isDone() {
    Ends ends = ledger.ends();
    boolean settled =
        passes.supply().isPresent() && (ends.low() > ends.high() || spans.get(0).findsNone(ends));
    return ended || settled || ledger.meets(epsilon());
  }
}
