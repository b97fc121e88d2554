package org.partita.benchmarks.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.partita.api.Interval;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;
import org.partita.estimator.internal.source.passes.PassSource;

/** A planted fault, which the soak must catch: the weights of outward passes are 5% too high. */
final class BiasedPasses extends PassSource.Factory {
  private static final double LOG_ERROR = Math.log(1.05);

  @Override
  public List<WeightSource> create(
      SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
    return super.create(setup, rows, refused).stream()
        .<WeightSource>map(honest -> new Biased(honest))
        .toList();
  }

  private record Biased(WeightSource honest) implements WeightSource {
    @Override
    public List<Integer> rows() {
      return honest.rows();
    }

    @Override
    public Optional<Interval> samplesWanted(int row) {
      return honest.samplesWanted(row);
    }

    @Override
    public Optional<RoundRequest> propose(PlanningState now) {
      return honest.propose(now);
    }

    @Override
    public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
      Task<TaskContext, TaskEvidence> task = honest.task(plan, index);
      List<Bet> bets = plan.targets().get(0).bets();
      return context -> {
        Task.Result<TaskEvidence> result = task.run(context);
        TaskEvidence drawn = result.value();
        List<Weights> weights = new ArrayList<>(drawn.weights());
        for (int bet = 0; bet < bets.size(); bet++) {
          if (bets.get(bet).kind() == Bet.Kind.DIRECT) {
            weights.set(
                bet,
                Weights.each(
                    Arrays.stream(weights.get(bet).logs()).map(log -> log + LOG_ERROR).toArray()));
          }
        }
        return new Task.Result<>(
            new TaskEvidence(weights, drawn.fixed(), drawn.notes()), result.spent());
      };
    }

    @Override
    public boolean learn(TaskPlan plan, TaskEvidence result) {
      return honest.learn(plan, result);
    }

    @Override
    public Summary summary(PlanningState now) {
      return honest.summary(now);
    }
  }
}
