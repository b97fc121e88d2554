package org.partita.internal.cases;

import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.partita.api.internal.Cancellation;
import org.partita.estimator.internal.Result;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.TaskRunner;
import org.partita.models.internal.io.network.Observations;

/**
 * Spreads the small sums of many cases over threads.
 *
 * @param runner one on this machine, since the tasks share their tables and plans in memory
 */
public record CaseRound(TaskRunner runner, CaseSums sums, CaseAnswers form, BooleanSupplier stop) {
  /** Handing over a task costs about as much as the smallest sum, so a task holds several. */
  private static final int MOST_CASES_PER_TASK = 8;

  /** Fewer cases go one by one, so that every thread gets some. */
  private static final int LEAST_TASKS = 256;

  private record NoContext() implements Serializable {}

  private record Batch(List<Optional<Result>> results) {}

  /**
   * Passes on each answer that it finds, and the share of the cases that has been tried.
   *
   * @throws java.util.concurrent.CancellationException soon after it is told to stop
   */
  public void run(
      List<Observations> cases, BiConsumer<Observations, Result> answers, DoubleConsumer progress) {
    List<List<Observations>> batches =
        Lists.partition(cases, Math.min(MOST_CASES_PER_TASK, 1 + cases.size() / LEAST_TASKS));
    runner.run(
        new NoContext(),
        new Round<NoContext, Batch>(
            batches.size(),
            index -> task(batches.get((int) index)),
            (index, done) -> {
              List<Observations> batch = batches.get((int) index);
              for (int i = 0; i < batch.size(); i++) {
                Observations one = batch.get(i);
                done.value().results.get(i).ifPresent(result -> answers.accept(one, result));
              }
              progress.accept((double) (index + 1) / batches.size());
              return true;
            }),
        stop);
  }

  private Task<NoContext, Batch> task(List<Observations> batch) {
    return unused ->
        new Task.Result<>(new Batch(batch.stream().map(this::answer).toList()), Spending.NONE);
  }

  private Optional<Result> answer(Observations one) {
    Cancellation.check();
    return sums.sum(one).map(form::result);
  }
}
