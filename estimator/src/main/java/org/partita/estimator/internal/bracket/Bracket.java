package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Trace;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.problem.CertainBound;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;

/**
 * Encloses ln Z at each beta between two running bounds, and stops as soon as they are close
 * enough.
 *
 * <p>It asks its sources for rounds of tasks, and feeds every weight to a {@link Band}. It assumes
 * only that each weight has the mean that its bet states. All the intervals then hold together with
 * the stated confidence, whenever the run stops. The cost is that of the sources. docs/bracket.md
 * has the proof.
 */
final class Bracket implements Estimation {
  private final SourceSetup setup;
  private final double tolerance;
  private final Sources sources;
  private final Map<Integer, Outcome> known;
  private final Optional<PriorWork> prior;
  private final Band band;
  private final BracketRounds rounds;
  private final Scheduler scheduler;

  /** {@code known} has the rows that need no source. */
  Bracket(SourceSetup setup, Sources sources, Map<Integer, Outcome> known) {
    this.setup = setup;
    this.tolerance = setup.settings().accuracy().logTolerance();
    this.sources = sources;
    this.known = known;
    this.prior = setup.run().decided(PriorWork.DECISION, PriorWork.class);
    this.band =
        new Band(
            setup.problem().betas().size(),
            prior.map(PriorWork::delta).orElse(setup.settings().accuracy().delta()));
    this.rounds = new BracketRounds(setup, sources, band, prior.map(PriorWork::tasks).orElse(0L));
    this.scheduler = new Scheduler(setup, sources, band, rounds);
    known.forEach((row, outcome) -> addCertain(row, outcome.ends().low(), outcome.ends().high()));
    sources
        .rows()
        .forEach(row -> addCertain(row, LogMath.ZERO, CertainBound.high(setup.problem().row(row))));
    prior.ifPresent(
        earlier -> {
          band.last().add(RowReport.PRIOR_WORK, earlier.fixed());
          setup.run().spend(earlier.spent());
        });
  }

  private void addCertain(int row, double low, double high) {
    band.row(row)
        .add(RowReport.ENERGY_RANGE, FixedEnds.certain(low, high, setup.trust().ofModel()));
  }

  @Override
  public Outcomes estimate() {
    boolean stopped = false;
    try {
      boolean doneBefore = prior.isPresent() && band.last().meets(tolerance);
      rounds.replay();
      if (!doneBefore) {
        runRounds(false);
      }
    } catch (CancellationException e) {
      band.rows().forEach(ConfidenceSequence::refresh);
      stopped = true;
    }
    Map<Integer, RowReport> reports = new TreeMap<>();
    sources.rows().forEach(row -> reports.put(row, report(row)));
    BracketTrace tracer = new BracketTrace(setup, sources, rounds, scheduler, prior);
    if (band.last().shown(Guarantee.PROVEN).high() > LogMath.ZERO || setup.problem().isBand()) {
      tracer.completeCurve(
          reports.values().stream().map(RowReport::answering).collect(Collectors.toSet()));
    }
    Trace trace = tracer.trace();
    SortedMap<Integer, Outcome> rows = new TreeMap<>(known);
    for (Map.Entry<Integer, RowReport> report : reports.entrySet()) {
      rows.put(report.getKey(), report.getValue().outcome(stopped, trace.curve()));
    }
    return new Outcomes(List.copyOf(rows.values()), cost(), trace);
  }

  @Override
  public Forecast forecast() {
    List<WorkSharing.Bid> main = runRounds(true);
    Cost total = cost();
    Map<Integer, Approach> approaches = new TreeMap<>();
    known.forEach((row, outcome) -> approaches.put(row, outcome.approach()));
    sources.rows().forEach(row -> approaches.put(row, report(row).approach()));
    for (WorkSharing.Bid bid : main) {
      Cost rest = bid.request().forecast().get();
      total =
          new Cost(
              total.oracleCalls() + rest.oracleCalls(),
              total.siteUpdates() + rest.siteUpdates(),
              total.seconds() + rest.seconds());
      bid.request().rows().forEach(row -> approaches.put(row, report(row).approach(bid.source())));
    }
    return new Forecast(
        Collections.max(approaches.values(), Comparator.comparing(Approach::guarantee)), total);
  }

  /**
   * Runs rounds until every row is done. A forecast stops short of each row's first round that is
   * no pilot, and returns those.
   */
  private List<WorkSharing.Bid> runRounds(boolean forecasts) {
    List<WorkSharing.Bid> declined = new ArrayList<>();
    Set<Integer> passedOver = new HashSet<>();
    while (!band.isSettled(tolerance)) {
      if (rounds.isInterrupted()) {
        rounds.finishRound(goal -> true);
        continue;
      }
      Optional<WorkSharing.Bid> next =
          Cancellation.heeding(
              setup.run().progress()::mustStop, () -> scheduler.next(passedOver, forecasts));
      if (next.isEmpty()) {
        break;
      }
      RoundRequest request = next.get().request();
      if (request.isPilot() || !forecasts) {
        rounds.start(
            next.get().source(),
            request,
            request.prospect().proves() ? BracketLog.Goal.PROOF : BracketLog.Goal.ESTIMATE);
      } else {
        declined.add(next.get());
        passedOver.addAll(request.rows());
      }
    }
    return declined;
  }

  private RowReport report(int row) {
    SortedMap<String, RowReport.Part> parts = new TreeMap<>();
    sources
        .serving(row)
        .forEach(
            (name, source) ->
                parts.put(
                    name,
                    new RowReport.Part(
                        source,
                        source.summary(scheduler.state(source, row)),
                        rounds.workForEnds(name, row))));
    return new RowReport(setup, setup.problem().betas().get(row), band.row(row), parts);
  }

  private Cost cost() {
    return setup.run().cost(setup.context().model().sites());
  }
}
