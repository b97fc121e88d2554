package org.partita.estimator.internal.bracket;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Trace;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Run;

/**
 * Encloses ln Z between two running bounds, and stops as soon as they are close enough.
 *
 * <p>It asks its sources for rounds of tasks, and feeds every weight, in the order of the tasks'
 * indices, to one {@link ConfidenceSequence}. It assumes only that each weight has the mean that
 * its bet states. The interval then holds with the stated confidence whenever the run stops. The
 * cost is that of the sources. docs/bracket.md has the proof.
 */
final class Bracket implements Estimation {
  /**
   * Beyond this, stakes would be so bold that a later run to a smaller epsilon would pay for them.
   */
  private static final double LOOSEST_AIM = 1;

  /** Under a time limit, a task may take this share of it, or of the work so far. */
  private static final double LONGEST_TASK_SHARE = 1.0 / 6;

  private final BracketSetup setup;
  private final Run run;
  private final double epsilon;
  private final Map<String, WeightSource> sources;
  private final BracketLog log;
  private final Optional<Inheritance> inheritance;
  private final ConfidenceSequence evidence;
  private final double since;
  private long nextIndex;
  private double work;
  private double expectedWork = Double.NaN;

  Bracket(BracketSetup setup, Map<String, WeightSource> sources) {
    this.setup = setup;
    this.run = setup.run();
    this.epsilon = setup.settings().accuracy().epsilon();
    this.sources = sources;
    this.log = new BracketLog(run.log());
    this.inheritance = run.decided(Inheritance.DECISION, Inheritance.class);
    this.evidence =
        new ConfidenceSequence(
            inheritance.map(Inheritance::delta).orElse(setup.settings().accuracy().delta()));
    this.since = run.stopwatch().seconds();
    inheritance.ifPresent(
        earlier -> {
          evidence.add(earlier.fixed());
          run.spend(earlier.spent());
          nextIndex = earlier.tasks();
        });
  }

  @Override
  public Outcome estimate() {
    List<String> warnings = new ArrayList<>();
    try {
      runRounds(proposal -> true);
    } catch (CancellationException stopped) {
      evidence.refresh();
      if (!isDone(epsilon)) {
        warnings.add("The run was stopped before the interval was as narrow as asked.");
      }
    }
    WeightSource.Summary summary = summary();
    warnings.addAll(summary.warnings());
    Ends ends = evidence.ends();
    Guarantee guarantee = Trust.weakest(summary.approach().guarantee(), evidence.basis());
    if (ends.low() > ends.high()) {
      warnings.add(
          "The two ends crossed, a sign of stuck chains or a faulty sampler, so the upper end is given as infinity.");
      ends = new Ends(ends.low(), ends.point(), Double.POSITIVE_INFINITY);
      guarantee = Guarantee.UNPROVEN;
    }
    Approach approach = summary.approach();
    return new Outcome(
        ends,
        evidence.meets(epsilon),
        evidence.findsNone(ends),
        new Approach(
            approach.method(),
            approach.sampler(),
            approach.choice(),
            guarantee,
            approach.lowerEndProven(),
            approach.evidence(),
            Optional.empty()),
        cost(),
        trace(summary),
        warnings);
  }

  @Override
  public Forecast forecast() {
    Optional<Proposal> main = runRounds(Proposal::isPilot);
    Cost pilot = cost();
    Cost rest = main.map(proposal -> proposal.forecast().get()).orElse(new Cost(0, 0, 0));
    return new Forecast(
        summary().approach(),
        new Cost(
            pilot.oracleCalls() + rest.oracleCalls(),
            pilot.siteUpdates() + rest.siteUpdates(),
            pilot.seconds() + rest.seconds()));
  }

  /** Runs rounds, the stored ones first, until the run is over or a proposal is turned down. */
  private Optional<Proposal> runRounds(Predicate<Proposal> accepted) {
    while (!isDone(epsilon)) {
      Optional<BracketLog.PlannedRound> stored = log.nextRound();
      if (stored.isPresent()) {
        resume(stored.get());
        continue;
      }
      Optional<Map.Entry<String, Proposal>> next = bestProposal();
      if (next.isEmpty() || !accepted.test(next.get().getValue())) {
        return next.map(Map.Entry::getValue);
      }
      Proposal proposal = next.get().getValue();
      BracketLog.PlannedRound round =
          new BracketLog.PlannedRound(
              next.get().getKey(),
              log.version(),
              epsilon,
              nextIndex,
              proposal.size(),
              proposal.plans());
      log.save(round);
      expectedWork = proposal.isPilot() ? Double.NaN : work + proposal.remainingNanos();
      nextIndex = round.endIndex();
      execute(round, round.firstIndex());
    }
    return Optional.empty();
  }

  private Optional<Map.Entry<String, Proposal>> bestProposal() {
    Standing now = standing();
    return sources.entrySet().stream()
        .flatMap(
            source ->
                source
                    .getValue()
                    .propose(now)
                    .map(proposal -> Map.entry(source.getKey(), proposal))
                    .stream())
        .min(Comparator.comparingDouble(entry -> entry.getValue().remainingNanos()));
  }

  /**
   * A run with a checkpoint may be continued, so it aims at the full accuracy whatever its time
   * limit. Any other run aims at the width that its time allows.
   */
  private Standing standing() {
    double limit = setup.settings().firstRun().timeLimit() * 1e9;
    return new Standing(
        evidence,
        Math.min(LOOSEST_AIM, Math.log1p(epsilon)),
        work,
        run.log().isKept() ? Double.POSITIVE_INFINITY : Math.max(limit, 2 * work),
        LONGEST_TASK_SHARE * Math.max(limit, work),
        run.stopwatch().hasLimit(),
        nextIndex);
  }

  /** Merges what is stored of a round, and redoes the rest from the same random streams. */
  private void resume(BracketLog.PlannedRound round) {
    nextIndex = round.endIndex();
    long index = round.firstIndex();
    boolean wanted = true;
    for (BracketLog.Merged stored : log.results(round)) {
      run.spend(stored.spent());
      wanted = merge(round, index++, stored.drawn());
      if (isDone(epsilon)) {
        return;
      }
    }
    if (log.hasBreak(index) && index < round.endIndex()) {
      evidence.addBreak();
    } else if (wanted && index < round.endIndex() && !log.hasLaterRound()) {
      if (round.version().equals(log.version()) && sources.containsKey(round.source())) {
        execute(round, index);
      } else {
        log.save(new BracketLog.Break(index));
        evidence.addBreak();
      }
    }
  }

  private void execute(BracketLog.PlannedRound round, long first) {
    WeightSource source = Objects.requireNonNull(sources.get(round.source()));
    run.execute(
        setup.context(),
        new Round<TaskContext, Drawn>(
            round.endIndex() - first,
            offset -> source.task(round.plan(first + offset), first + offset),
            (offset, result) -> {
              log.save(new BracketLog.Merged(first + offset, result.spent(), result.value()));
              return merge(round, first + offset, result.value()) && !isDone(epsilon);
            }));
  }

  /**
   * Returns whether the round goes on. That depends on merged results alone, never on the clock.
   */
  private boolean merge(BracketLog.PlannedRound round, long index, Drawn drawn) {
    TaskPlan plan = round.plan(index);
    evidence.standsIn(plan.logLeastWeight());
    for (int i = 0; i < plan.bets().size(); i++) {
      evidence.add(plan.bets().get(i), drawn.weights().get(i));
    }
    work += plan.nanos();
    boolean wanted = teach(round, plan, drawn);
    Ends ends = evidence.ends();
    run.progress()
        .report(
            Double.isNaN(expectedWork) ? "pilot" : "sampling",
            since,
            Math.min(0.99, work / expectedWork),
            ends.low(),
            ends.high());
    return wanted && !isDone(round.epsilon());
  }

  /**
   * Another version's weights always count, even if its notes mean nothing to this one's planner.
   */
  private boolean teach(BracketLog.PlannedRound round, TaskPlan plan, Drawn drawn) {
    WeightSource source = sources.get(round.source());
    try {
      return source == null || source.learn(plan, drawn);
    } catch (Fields.Mismatch e) {
      if (round.version().equals(log.version())) {
        throw e;
      }
      return true;
    }
  }

  /** Round trips can cross or find nothing merely because they are too short, so they go on. */
  private boolean isDone(double accuracy) {
    Ends ends = evidence.ends();
    boolean hopeless = ends.low() > ends.high() || evidence.findsNone(ends);
    return evidence.meets(accuracy) || (hopeless && evidence.basis() != Guarantee.UNPROVEN);
  }

  private WeightSource.Summary summary() {
    return sources.values().iterator().next().summary(standing());
  }

  private Cost cost() {
    return run.cost(setup.context().model().sites());
  }

  private Trace trace(WeightSource.Summary summary) {
    Optional<Inheritance> better =
        inheritance.filter(
            earlier ->
                summary.curve().isEmpty() || 2 * earlier.spent().sweeps() >= run.spent().sweeps());
    return new Trace(
        better.map(Inheritance::curve).orElse(summary.curve()),
        run.progress().history(),
        better.map(Inheritance::schedule).orElse(summary.schedule()),
        setup.settings().accuracy().kappa(),
        run.spent().distance());
  }
}
