package org.partita.benchmarks.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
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

/**
 * A planted fault, which the soak must catch. It runs each task of passes ahead of time, and lowers
 * the lower end's stake where the weights came out low.
 */
final class PeekingStakes extends PassSource.Factory {
  private static final int MOST_TASKS = 16;

  @Override
  public List<WeightSource> create(
      SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
    return super.create(setup, rows, refused).stream()
        .<WeightSource>map(honest -> new Peeking(honest, setup.context()))
        .toList();
  }

  private record Peeking(WeightSource honest, TaskContext context) implements WeightSource {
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
      return honest
          .propose(now)
          .map(
              fair -> {
                int size = Math.min(MOST_TASKS, fair.size());
                List<TaskPlan> plans =
                    IntStream.range(0, size)
                        .mapToObj(
                            i ->
                                peeked(
                                    fair.plans().get(i % fair.plans().size()),
                                    now.nextIndex() + i,
                                    now.evidence().shown(Guarantee.UNPROVEN).point()))
                        .toList();
                return fair.withPlans(plans);
              });
    }

    private TaskPlan peeked(TaskPlan plan, long index, double estimate) {
      List<Weights> weights = honest.task(plan, index).run(context).value().weights();
      List<Bet> bets = new ArrayList<>();
      TaskPlan.Target first = plan.targets().get(0);
      for (Bet bet : first.bets()) {
        boolean low =
            bet.kind() == Bet.Kind.DIRECT
                && LogMath.mean(weights.get(bets.size()).logs()) < estimate;
        bets.add(
            new Bet(
                bet.kind(),
                bet.basis(),
                low ? bet.stake() / 100 : bet.stake(),
                bet.allowance(),
                bet.logBound(),
                bet.series()));
      }
      List<TaskPlan.Target> targets = new ArrayList<>(plan.targets());
      targets.set(0, new TaskPlan.Target(first.row(), bets, first.logLeastWeight()));
      return new TaskPlan(targets, plan.nanos(), plan.details());
    }

    @Override
    public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
      return honest.task(plan, index);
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
