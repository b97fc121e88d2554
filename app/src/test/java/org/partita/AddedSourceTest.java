package org.partita;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.multibindings.Multibinder;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.source.Grounds;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.WeightSource;

/** A source of weights needs one binding, and no change to any other class. */
class AddedSourceTest {
  /** Knows ln Z of an Ising ring, and draws weights of Z times a uniform number near 1. */
  private record RingSource(double lnZ) implements WeightSource {
    record Draws(double lnZ, long index) implements Task<TaskContext, TaskEvidence> {
      @Override
      public Task.Result<TaskEvidence> run(TaskContext context) {
        UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
        Function<Double, Weights> around =
            log ->
                Weights.each(
                    random.doubles(64, 0.99, 1.01).map(factor -> log + Math.log(factor)).toArray());
        return new Task.Result<>(
            new TaskEvidence(
                List.of(around.apply(lnZ), around.apply(-lnZ)),
                List.of(),
                Fields.of(Spending.NONE)),
            Spending.NONE);
      }
    }

    @Override
    public List<Integer> rows() {
      return List.of(0);
    }

    @Override
    public Optional<RoundRequest> propose(PlanningState now) {
      List<Bet> bets =
          Stream.of(Bet.Kind.DIRECT, Bet.Kind.RECIPROCAL)
              .map(kind -> new Bet(kind, Guarantee.PROVEN, 0.9, 1e-9, 0, 0))
              .toList();
      return Optional.of(
          new RoundRequest(
              List.of(TaskPlan.forRow(0, bets, 1000, Spending.NONE)),
              1,
              false,
              new RoundRequest.Prospect(true, 1000, 1),
              () -> new Cost(0, 0, 0)));
    }

    @Override
    public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
      return new Draws(lnZ, index);
    }

    @Override
    public boolean learn(TaskPlan plan, TaskEvidence result) {
      return true;
    }

    @Override
    public Summary summary(PlanningState now) {
      Grounds grounds = new Grounds("the ring's formula", "the ring's formula", "");
      return new Summary(
          new Approach(
              "ring", "none", "", Guarantee.PROVEN, true, grounds.sentence(), Optional.empty()),
          false,
          List.of(),
          grounds,
          OptionalDouble.empty());
    }
  }

  private static final class Rings implements WeightSource.Factory {
    @Override
    public String name() {
      return "ring";
    }

    @Override
    public List<WeightSource> create(
        SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
      return List.of(
          new RingSource(
              setup.problem().model().sites() * Math.log1p(Math.exp(-setup.problem().beta()))));
    }
  }

  @Test
  void autoUsesItWhereItIsCheapest() {
    Estimate estimate =
        Partita.create(
                binder ->
                    Multibinder.newSetBinder(binder, WeightSource.Factory.class)
                        .addBinding()
                        .toInstance(new Rings()))
            .model("ising")
            .graph("cycle:5000")
            .beta(1)
            .set("proof.max-work", 0)
            .seed(1)
            .answer()
            .estimate();
    assertThat(estimate.approach().method()).isEqualTo("ring");
    assertThat(estimate.approach().evidence())
        .isEqualTo("Both ends follow from the ring's formula.");
    assertThat(estimate.converged() && estimate.contains(5000 * Math.log1p(Math.exp(-1)))).isTrue();
  }
}
