package org.partita.estimator.internal.bracket;

import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.confidence.ConfidenceSequence;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;

/**
 * Runs the rounds of a bracket, the stored ones first. It feeds every weight to the band, in the
 * order of the tasks' indices, and then lets the weight's source learn from it.
 */
final class BracketRounds {
  private final Run run;
  private final TaskContext context;
  private final double epsilon;
  private final Sources sources;
  private final Band band;
  private final BracketLog log;
  private final Map<String, Double> work = new TreeMap<>();
  private final double since;
  private long nextIndex;
  private boolean interrupted;
  private double expectedWork = Double.NaN;

  BracketRounds(SourceSetup setup, Sources sources, Band band, long firstIndex) {
    this.run = setup.run();
    this.context = setup.context();
    this.epsilon = setup.settings().accuracy().epsilon();
    this.sources = sources;
    this.band = band;
    this.log = new BracketLog(run.log());
    this.since = run.stopwatch().seconds();
    this.nextIndex = firstIndex;
  }

  long nextIndex() {
    return nextIndex;
  }

  /** The counted nanoseconds of one source's merged tasks. */
  double work(String source) {
    return work.getOrDefault(source, 0.0);
  }

  double work() {
    return work.values().stream().mapToDouble(nanos -> nanos).sum();
  }

  /** Saves a new round, and runs it. */
  void start(String source, RoundRequest request, BracketLog.Goal goal) {
    BracketLog.PlannedRound round =
        new BracketLog.PlannedRound(
            source, log.version(), goal, epsilon, nextIndex, request.size(), request.plans());
    log.save(round);
    expectedWork = request.isPilot() ? Double.NaN : work() + request.prospect().remainingNanos();
    nextIndex = round.endIndex();
    execute(round, round.firstIndex());
  }

  /**
   * Merges what is stored of the next stored round, and redoes the rest from the same random
   * streams. Returns false if no round is left, or if the next one is not of the wanted kind.
   */
  boolean resumeNext(Predicate<BracketLog.Goal> wantedGoal) {
    Optional<BracketLog.PlannedRound> next = log.nextRound(wantedGoal);
    next.ifPresent(this::resume);
    return next.isPresent();
  }

  /** Whether stored rounds remain, after which no new one may be appended out of turn. */
  boolean hasStoredRounds() {
    return log.hasLaterRound();
  }

  private void resume(BracketLog.PlannedRound round) {
    nextIndex = round.endIndex();
    long index = round.firstIndex();
    boolean wanted = true;
    for (BracketLog.Merged stored : log.results(round)) {
      run.spend(stored.spent());
      wanted = merge(round, index++, stored.drawn());
      if (isOver(round)) {
        interrupted = index < round.endIndex() && wanted;
        return;
      }
    }
    if (log.hasBreak(index) && index < round.endIndex()) {
      addBreak(round);
    } else if (wanted && index < round.endIndex() && !log.hasLaterRound()) {
      if (round.version().equals(log.version()) && sources.names().contains(round.source())) {
        execute(round, index);
      } else if (round.goal() != BracketLog.Goal.CURVE) {
        log.save(new BracketLog.Break(index));
        addBreak(round);
      }
    }
  }

  /**
   * Whether a round has been left unfinished, by a stop or because it aimed at a smaller epsilon
   * than this run does. No other may follow it.
   */
  boolean isInterrupted() {
    return interrupted;
  }

  private void execute(BracketLog.PlannedRound round, long first) {
    WeightSource source = sources.get(round.source());
    try {
      run.execute(
          context,
          new Round<TaskContext, TaskEvidence>(
              round.endIndex() - first,
              offset -> source.task(round.plan(first + offset), first + offset),
              (offset, result) -> {
                log.save(new BracketLog.Merged(first + offset, result.spent(), result.value()));
                boolean wanted = merge(round, first + offset, result.value());
                interrupted = wanted && isOver(round) && first + offset + 1 < round.endIndex();
                return wanted && !isOver(round);
              }));
    } catch (CancellationException stopped) {
      // A later round would hide the tasks that were in flight, which a resumed run must redo.
      interrupted = true;
      throw stopped;
    }
  }

  /** Whether this run has all that it asked for. */
  private boolean isOver(BracketLog.PlannedRound round) {
    return round.goal() != BracketLog.Goal.CURVE && band.isSettled(epsilon);
  }

  /**
   * Returns whether the round goes on. That depends on merged results alone, never on the clock.
   */
  private boolean merge(BracketLog.PlannedRound round, long index, TaskEvidence drawn) {
    TaskPlan plan = round.plan(index);
    if (round.goal() != BracketLog.Goal.CURVE) {
      place(plan, drawn);
    }
    work.merge(round.source(), plan.nanos(), Double::sum);
    boolean wanted = teach(round, plan, drawn);
    Ends ends = band.last().shown(band.last().weakestUsable());
    String phase =
        round.goal() == BracketLog.Goal.CURVE
            ? "curve"
            : Double.isNaN(expectedWork) ? "pilot" : "sampling";
    run.progress()
        .report(phase, since, Math.min(0.99, work() / expectedWork), ends.low(), ends.high());
    return wanted
        && switch (round.goal()) {
          case PROOF -> rowsOf(plan).anyMatch(row -> !row.isSettled(round.epsilon()));
          case ESTIMATE ->
              rowsOf(plan)
                  .anyMatch(row -> !row.isSettled(round.epsilon()) && !row.meets(round.epsilon()));
          case CURVE -> true;
        };
  }

  /**
   * Another version's weights always count, even if its notes mean nothing to this one's planner.
   */
  private boolean teach(BracketLog.PlannedRound round, TaskPlan plan, TaskEvidence drawn) {
    try {
      return !sources.names().contains(round.source())
          || sources.get(round.source()).learn(plan, drawn);
    } catch (Fields.Mismatch e) {
      if (round.version().equals(log.version())) {
        throw e;
      }
      return true;
    }
  }

  /** Only the rows that the lost tasks had bets on can have been spared a loss. */
  private void addBreak(BracketLog.PlannedRound round) {
    round.plans().stream().flatMap(this::rowsOf).distinct().forEach(ConfidenceSequence::addBreak);
  }

  private void place(TaskPlan plan, TaskEvidence drawn) {
    drawn.fixed().forEach(band.row(plan.targets().get(0).row())::add);
    Iterator<Weights> weights = drawn.weights().iterator();
    for (TaskPlan.Target target : plan.targets()) {
      ConfidenceSequence row = band.row(target.row());
      row.standsIn(target.logLeastWeight());
      target.bets().forEach(bet -> row.add(bet, weights.next()));
    }
  }

  private Stream<ConfidenceSequence> rowsOf(TaskPlan plan) {
    return plan.targets().stream().map(target -> band.row(target.row()));
  }
}
