package org.partita.estimator.internal.bracket;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.RunLog;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;

/** The bracket's records in a checkpoint. docs/long-runs.md describes them. */
final class BracketLog {
  private static final String ROUND = "round";
  private static final String WEIGHTS = "weights";
  private static final String BREAK = "break";

  /** What a round is for, which says when it may end early. */
  enum Goal {
    /** It ends once the interval is narrow enough with no unproven weight. */
    PROOF,

    /** It also ends once the unproven interval is. */
    ESTIMATE,

    /** Its weights enter no capital. */
    CURVE
  }

  /**
   * A round, saved before any of its tasks starts.
   *
   * @param source its first word is the name of the source
   * @param streams see {@link Streams#REVISION}
   * @param epsilon the accuracy that its goal refers to
   * @param logTolerance the same in ln Z, where it cannot overflow
   */
  record PlannedRound(
      String source,
      String version,
      Optional<Integer> streams,
      Goal goal,
      double epsilon,
      Optional<Double> logTolerance,
      long firstIndex,
      int size,
      List<TaskPlan> plans) {
    double tolerance() {
      return logTolerance.orElse(Math.log1p(epsilon));
    }

    String name() {
      return source.split(" ", 2)[0];
    }

    TaskPlan plan(long index) {
      return plans.get((int) ((index - firstIndex) % plans.size()));
    }

    long endIndex() {
      return firstIndex + size;
    }
  }

  record Merged(long index, Spending spent, TaskEvidence drawn) {}

  /** The tasks from this index to the end of its round were in flight, and could not be redone. */
  record Break(long index) {}

  private final RunLog log;
  private final Deque<PlannedRound> rounds;
  private final Deque<Merged> results;
  private final Set<Long> breaks;

  BracketLog(RunLog log) {
    this.log = log;
    this.rounds = new ArrayDeque<>(log.stored(ROUND, PlannedRound.class));
    this.results = new ArrayDeque<>(log.stored(WEIGHTS, Merged.class));
    this.breaks =
        log.stored(BREAK, Break.class).stream().map(Break::index).collect(Collectors.toSet());
  }

  /** Takes the next stored round. */
  Optional<PlannedRound> nextRound() {
    return Optional.ofNullable(rounds.poll());
  }

  /** Takes the stored results of a round, which are those of its first tasks. */
  List<Merged> results(PlannedRound round) {
    List<Merged> taken = new ArrayList<>();
    while (!results.isEmpty() && results.peek().index < round.endIndex()) {
      taken.add(results.remove());
    }
    return taken;
  }

  boolean hasBreak(long index) {
    return breaks.contains(index);
  }

  PlannedRound plan(
      String source, Goal goal, Settings.Accuracy accuracy, long firstIndex, RoundRequest request) {
    return new PlannedRound(
        source,
        log.version(),
        Optional.of(Streams.REVISION),
        goal,
        accuracy.epsilon(),
        Optional.of(accuracy.logTolerance()),
        firstIndex,
        request.size(),
        request.plans());
  }

  /** Whether this build makes the same of a round's random streams as the one that planned it. */
  boolean canRedo(PlannedRound round) {
    return round.version.equals(log.version())
        && round.streams.equals(Optional.of(Streams.REVISION));
  }

  void save(PlannedRound round) {
    append(ROUND, round);
  }

  void save(Merged merged) {
    append(WEIGHTS, merged);
  }

  void save(Break lost) {
    append(BREAK, lost);
  }

  private void append(String kind, Record record) {
    if (log.isKept()) {
      log.append(new RunLog.Entry(kind, Fields.of(record)));
    }
  }
}
