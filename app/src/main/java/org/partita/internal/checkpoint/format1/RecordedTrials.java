package org.partita.internal.checkpoint.format1;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.partita.estimator.internal.oracle.SamplerTrials;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.TaskRunner;

/**
 * Answers trials of samplers from an old journal, so that choosing an oracle again samples nothing.
 */
final class RecordedTrials implements TaskRunner {
  private final Map<String, Deque<Double>> sweeps = new HashMap<>();

  RecordedTrials(Format1Journal journal) {
    journal.results().stream()
        .filter(Format1Journal.Result::isTrial)
        .forEach(
            trial ->
                sweeps
                    .computeIfAbsent(String.join(" ", trial.label()), label -> new ArrayDeque<>())
                    .add(trial.parts().get(1)[0]));
  }

  /** Forgets the trials for methods and ranges that the old run went on to reject. */
  void keepLastOnly() {
    for (Deque<Double> results : sweeps.values()) {
      while (results.size() > 1) {
        results.removeFirst();
      }
    }
  }

  /** A sampler that the old run did not try counts as too slow. */
  @Override
  @SuppressWarnings("unchecked") // Both kinds of trial give a number of sweeps.
  public <C extends Serializable, R extends Record> void run(
      C context, Round<C, R> round, BooleanSupplier stop) {
    for (long index = 0; index < round.size(); index++) {
      Object task = round.tasks().apply(index);
      String label =
          task instanceof SamplerTrials.Measurement trial
              ? "measure " + trial.ref().sampler() + " " + trial.index()
              : "probe " + ((SamplerTrials.Probe) task).ref().sampler();
      double found =
          Optional.ofNullable(sweeps.get(label)).map(Deque::poll).orElse(Double.POSITIVE_INFINITY);
      round
          .merger()
          .merge(index, new Task.Result<>((R) new SamplerTrials.Sweeps(found), Spending.NONE));
    }
  }
}
