package org.partita.estimator.internal.run;

import jakarta.inject.Inject;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.partita.api.Cost;

/**
 * The driver's side of a run. It hands out rounds of tasks and adds up what they spent. Decisions
 * and named results go into the log, so that a resumed run repeats the former and skips the latter.
 */
public final class Run {
  private static final String DECISION = "decision";
  private static final String RESULT = "result";
  private static final double CALIBRATION_SECONDS = 0.6;

  record Decision(String name, Fields value) {}

  record SavedResult(String task, Spending spent, Fields value) {}

  private final TaskRunner runner;
  private final RunLog log;
  private final ProgressReporter progress;
  private final Stopwatch stopwatch;
  private final Map<String, Fields> decisions = new HashMap<>();
  private final Map<String, Fields> results = new HashMap<>();
  private Spending spent = Spending.NONE;

  @Inject
  public Run(TaskRunner runner, RunLog log, ProgressReporter progress, Stopwatch stopwatch) {
    this.runner = runner;
    this.log = log;
    this.progress = progress;
    this.stopwatch = stopwatch;
    log.stored(DECISION, Decision.class).forEach(saved -> decisions.put(saved.name, saved.value));
    for (SavedResult saved : log.stored(RESULT, SavedResult.class)) {
      results.put(saved.task, saved.value);
      spend(saved.spent);
    }
  }

  /** The entry that makes a later run take a result for that of a named task. */
  public static RunLog.Entry resultEntry(String task, Spending spent, Record value) {
    return new RunLog.Entry(RESULT, Fields.of(new SavedResult(task, spent, Fields.of(value))));
  }

  /** The entry that makes a later run repeat a decision. */
  public static RunLog.Entry decisionEntry(String name, Record value) {
    return new RunLog.Entry(DECISION, Fields.of(new Decision(name, Fields.of(value))));
  }

  /** The decision that an earlier run logged under a name, or else a new one, which is logged. */
  public <R extends Record> R decide(String name, Class<R> type, Supplier<R> decider) {
    return decided(name, type)
        .orElseGet(
            () -> {
              R value = decider.get();
              decisions.put(name, Fields.of(value));
              log.append(decisionEntry(name, value));
              return value;
            });
  }

  /** The decision that an earlier run logged under a name. */
  public <R extends Record> Optional<R> decided(String name, Class<R> type) {
    return Optional.ofNullable(decisions.get(name)).map(fields -> fields.as(type));
  }

  /** The result of a named task, if the log holds it. */
  public <R extends Record> Optional<R> result(NamedTask<?, R> task, Class<R> type) {
    return Optional.ofNullable(results.get(task.name())).map(fields -> fields.as(type));
  }

  /** Runs a round, and logs nothing. */
  public <C extends Serializable, R extends Record> void execute(C context, Round<C, R> round) {
    if (round.size() > 0) {
      runner.run(
          context,
          new Round<C, R>(
              round.size(),
              round.tasks(),
              (index, result) -> {
                spend(result.spent());
                return round.merger().merge(index, result);
              }),
          progress::mustStop);
    }
  }

  /** Passes the result of each task to a consumer, in order: from the log where it is there. */
  public <C extends Serializable, R extends Record> void executeOnce(
      C context,
      Class<R> type,
      long size,
      LongFunction<? extends NamedTask<C, R>> tasks,
      Consumer<R> consumer) {
    long stored = 0;
    for (; stored < size; stored++) {
      Fields saved = results.get(tasks.apply(stored).name());
      if (saved == null) {
        break;
      }
      consumer.accept(saved.as(type));
    }
    long first = stored;
    execute(
        context,
        new Round<C, R>(
            size - first,
            index -> tasks.apply(first + index),
            (index, result) -> {
              String name = tasks.apply(first + index).name();
              if (log.isKept() && results.putIfAbsent(name, Fields.of(result.value())) == null) {
                log.append(resultEntry(name, result.spent(), result.value()));
              }
              consumer.accept(result.value());
              return true;
            }));
  }

  /** The results of a few tasks, from the log where they are there. */
  public <C extends Serializable, R extends Record> List<R> evaluate(
      C context, Class<R> type, List<? extends NamedTask<C, R>> tasks) {
    List<R> values = new ArrayList<>();
    executeOnce(context, type, tasks.size(), index -> tasks.get((int) index), values::add);
    return values;
  }

  /**
   * The wall time that each task like this one adds when all workers are busy and the code is warm.
   */
  public <C extends Serializable, R extends Record> double secondsPerTask(
      C context, Task<C, R> task) {
    double begin = stopwatch.seconds();
    double best = Double.POSITIVE_INFINITY;
    do {
      double start = stopwatch.seconds();
      execute(
          context, new Round<C, R>(runner.parallelism(), index -> task, (index, result) -> true));
      best = Math.min(best, stopwatch.seconds() - start);
    } while (stopwatch.seconds() - begin < CALIBRATION_SECONDS);
    return best / runner.parallelism();
  }

  /** Counts work that an earlier run did. */
  public void spend(Spending earlier) {
    spent = spent.plus(earlier);
  }

  public Spending spent() {
    return spent;
  }

  /** The cost so far, for a model with so many sites. */
  public Cost cost(int sites) {
    return new Cost((long) spent.calls(), (long) (spent.sweeps() * sites), stopwatch.seconds());
  }

  /** How many tasks can run at once. Only predictions of time may use it. */
  public int parallelism() {
    return runner.parallelism();
  }

  public RunLog log() {
    return log;
  }

  public ProgressReporter progress() {
    return progress;
  }

  public Stopwatch stopwatch() {
    return stopwatch;
  }
}
