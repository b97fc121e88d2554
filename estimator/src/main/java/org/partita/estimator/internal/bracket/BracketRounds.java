package org.partita.estimator.internal.bracket;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.partita.estimator.internal.confidence.Band;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.source.Planner;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;

/**
 * Runs the rounds of a bracket, the stored ones first. It feeds every weight to the band, in the
 * order of the tasks' indices, and then lets the weight's source learn from it.
 */
final class BracketRounds {
  /** The rest of a round, which must be redone or written off before another may start. */
  private record InFlight(BracketLog.PlannedRound round, long index) {}

  private final Run run;
  private final TaskContext context;
  private final Settings.Accuracy accuracy;
  private final Sources sources;
  private final Band band;
  private final BracketLog log;
  private final Map<String, double[]> work = new TreeMap<>();
  private final Map<String, double[]> workForEnds = new TreeMap<>();
  private final double since;
  private double totalWork;
  private long nextIndex;
  private Optional<InFlight> inFlight = Optional.empty();
  private double expectedWork = Double.NaN;

  BracketRounds(SourceSetup setup, Sources sources, Band band, long firstIndex) {
    this.run = setup.run();
    this.context = setup.context();
    this.accuracy = setup.settings().accuracy();
    this.sources = sources;
    this.band = band;
    this.log = new BracketLog(run.log());
    this.since = run.stopwatch().seconds();
    this.nextIndex = firstIndex;
  }

  long nextIndex() {
    return nextIndex;
  }

  /**
   * The counted nanoseconds of one source's merged tasks for a row. The rows of a task share its
   * work equally.
   */
  double work(String source, int row) {
    return charged(work, source, row);
  }

  /** The same without the rounds for a curve, which come after the answer. */
  double workForEnds(String source, int row) {
    return charged(workForEnds, source, row);
  }

  private static double charged(Map<String, double[]> account, String source, int row) {
    double[] byRow = account.get(source);
    return byRow == null ? 0 : byRow[row];
  }

  double work(int row) {
    return work.values().stream().mapToDouble(byRow -> byRow[row]).sum();
  }

  double work() {
    return totalWork;
  }

  /** Merges every stored result, however little this run asks for. */
  void replay() {
    for (Optional<BracketLog.PlannedRound> next = log.nextRound();
        next.isPresent();
        next = log.nextRound()) {
      BracketLog.PlannedRound round = next.get();
      nextIndex = round.endIndex();
      long index = round.firstIndex();
      inFlight = Optional.of(new InFlight(round, index));
      for (BracketLog.Merged stored : log.results(round)) {
        run.spend(stored.spent());
        merge(round, index++, stored.drawn());
      }
      if (index < round.endIndex() && log.hasBreak(index)) {
        writeOff(round);
      }
    }
  }

  /**
   * Whether a round is unfinished. A later one would hide its tasks, which a resumed run must redo.
   */
  boolean isInterrupted() {
    return inFlight.isPresent();
  }

  /**
   * Redoes the rest of an unfinished round from the same random streams, or writes it off if this
   * build cannot.
   */
  void finishRound(Predicate<BracketLog.Goal> wanted) {
    inFlight
        .filter(rest -> wanted.test(rest.round.goal()))
        .ifPresent(
            rest -> {
              if (log.canRedo(rest.round)
                  && sources.planner(rest.round.name(), rest.round.plan(rest.index)).isPresent()) {
                execute(rest);
              } else {
                log.save(new BracketLog.Break(rest.index));
                writeOff(rest.round);
              }
            });
  }

  /** Only the rows that the lost tasks had bets on can have been spared a loss. */
  private void writeOff(BracketLog.PlannedRound round) {
    inFlight = Optional.empty();
    round.plans().stream()
        .flatMap(plan -> plan.targets().stream())
        .filter(target -> round.goal() != BracketLog.Goal.CURVE && !target.bets().isEmpty())
        .map(TaskPlan.Target::row)
        .distinct()
        .forEach(row -> band.row(row).addBreak());
  }

  /** Saves a new round, and runs it. */
  void start(String source, RoundRequest request, BracketLog.Goal goal) {
    BracketLog.PlannedRound round = log.plan(source, goal, accuracy, nextIndex, request);
    log.save(round);
    expectedWork = request.isPilot() ? Double.NaN : work() + request.prospect().remainingNanos();
    nextIndex = round.endIndex();
    execute(new InFlight(round, round.firstIndex()));
  }

  private void execute(InFlight rest) {
    inFlight = Optional.of(rest);
    BracketLog.PlannedRound round = rest.round;
    Planner planner = sources.planner(round.name(), round.plan(rest.index)).orElseThrow();
    run.execute(
        context,
        new Round<TaskContext, TaskEvidence>(
            round.endIndex() - rest.index,
            offset -> planner.task(round.plan(rest.index + offset), rest.index + offset),
            (offset, result) -> {
              log.save(new BracketLog.Merged(rest.index + offset, result.spent(), result.value()));
              merge(round, rest.index + offset, result.value());
              // The round may aim at a smaller epsilon than this run does, and then stays
              // unfinished.
              return inFlight.isPresent()
                  && (round.goal() == BracketLog.Goal.CURVE
                      || !band.isSettled(accuracy.logTolerance()));
            }));
  }

  private void charge(Map<String, double[]> account, String source, TaskPlan plan) {
    double[] byRow = account.computeIfAbsent(source, name -> new double[band.rows().size()]);
    plan.targets().forEach(target -> byRow[target.row()] += plan.nanos() / plan.targets().size());
  }

  /** Whether the round goes on depends on merged results alone, never on the clock. */
  private void merge(BracketLog.PlannedRound round, long index, TaskEvidence evidence) {
    TaskPlan plan = round.plan(index);
    if (round.goal() != BracketLog.Goal.CURVE) {
      plan.place(round.name(), evidence, band);
      charge(workForEnds, round.name(), plan);
    }
    charge(work, round.name(), plan);
    totalWork += plan.nanos();
    boolean goesOn =
        teach(round, plan, evidence) && index + 1 < round.endIndex() && isWanted(round, plan);
    inFlight = goesOn ? Optional.of(new InFlight(round, index + 1)) : Optional.empty();
    Ends ends = band.last().shown(band.last().weakestUsable());
    String phase =
        round.goal() == BracketLog.Goal.CURVE
            ? "curve"
            : Double.isNaN(expectedWork) ? "pilot" : "sampling";
    run.progress()
        .report(phase, since, Math.min(0.99, work() / expectedWork), ends.low(), ends.high());
  }

  private boolean isWanted(BracketLog.PlannedRound round, TaskPlan plan) {
    return round.goal() == BracketLog.Goal.CURVE
        || plan.targets().stream()
            .map(target -> band.row(target.row()))
            .anyMatch(
                row ->
                    !row.isSettled(round.tolerance())
                        && (round.goal() == BracketLog.Goal.PROOF
                            || !row.meets(round.tolerance())));
  }

  /**
   * Another version's weights always count, even if its notes mean nothing to this one's planner.
   */
  private boolean teach(BracketLog.PlannedRound round, TaskPlan plan, TaskEvidence evidence) {
    try {
      return sources
          .planner(round.name(), plan)
          .map(planner -> planner.learn(plan, evidence))
          .orElse(true);
    } catch (Fields.Mismatch e) {
      if (log.canRedo(round)) {
        throw e;
      }
      return true;
    }
  }
}
