package org.partita.estimator.internal.source.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Elimination;
import org.partita.elimination.internal.VariableElimination;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.TinyRun;
import org.partita.estimator.internal.source.WeightSource;
import org.partita.estimator.internal.source.WeightSourceContract;
import org.partita.models.Models;

class ExactSourceTest extends WeightSourceContract {
  @Override
  protected WeightSource.Factory factory() {
    return new ExactSource.Factory(new ExactChooser(Set.of(new VariableElimination())));
  }

  @Override
  protected TinyRun run() {
    return TinyRun.of(TinyRun.GLASS, MethodName.AUTO, 1.0);
  }

  private static final class Row {
    final SourceSetup setup;
    final WeightSource source;
    final PlanningState now;

    Row(Model model) {
      setup = Fixture.automatic(model);
      source =
          new ExactSource.Factory(new ExactChooser(Set.of(new VariableElimination())))
              .create(setup, List.of(0), (row, refusal) -> {})
              .get(0);
      now = new PlanningState(List.of(), List.of(), 0, 0.1, 0, setup.budget(), 0);
    }

    Optional<RoundRequest> propose() {
      return source.propose(now);
    }

    TaskEvidence step() {
      TaskPlan plan = propose().orElseThrow().plans().get(0);
      TaskEvidence result = source.task(plan, 0).run(setup.context()).value();
      source.learn(plan, result);
      return result;
    }
  }

  private static TaskEvidence found(double nanos, boolean fitsHeap, Guarantee label) {
    return new TaskEvidence(
        List.of(),
        List.of(),
        Fields.of(new ExactSource.Found(new Elimination.Size(nanos, 1, 20), fitsHeap, label)));
  }

  @Test
  void aSearchIsFollowedByTheSumAndThenByNothing() {
    Row row = new Row(Fixture.FREE_SITES);
    assertThat(row.step().fixed()).isEmpty();
    assertThat(row.source.summary(row.now).settlesAlone()).isFalse();
    assertThat(row.step().fixed()).hasSize(1);
    assertThat(row.source.summary(row.now).settlesAlone()).isTrue();
    assertThat(row.source.summary(row.now).approach().guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(row.propose()).isEmpty();
  }

  @Test
  void searchesDoubleBeforeADearSumAndPromiseItsCost() {
    Row row = new Row(Fixture.FREE_SITES);
    RoundRequest first = row.propose().orElseThrow();
    assertThat(first.prospect().remainingNanos()).isInfinite();
    row.source.learn(first.plans().get(0), found(2e10, true, Guarantee.UNPROVEN));
    RoundRequest second = row.propose().orElseThrow();
    assertThat(second.isPilot()).isTrue();
    assertThat(second.nanos() / first.nanos()).isBetween(1.9, 2.0);
    assertThat(second.prospect().remainingNanos()).isEqualTo(2e10 + second.nanos());
    assertThat(row.propose().orElseThrow().plans()).isEqualTo(second.plans());
  }

  @Test
  void tablesThatCannotFitTheHeapAreNeverSummed() {
    Row row = new Row(Fixture.FREE_SITES);
    for (Optional<RoundRequest> next = row.propose(); next.isPresent(); next = row.propose()) {
      assertThat(next.get().isPilot()).isTrue();
      row.source.learn(next.get().plans().get(0), found(1e9, false, Guarantee.UNPROVEN));
    }
    assertThat(row.source.summary(row.now).settlesAlone()).isFalse();
  }

  @Test
  void aLargeLatticeIsGivenUpAfterOneLook() {
    Row row = new Row(Models.ising(Models.graph("torus:120x120")));
    row.step();
    assertThat(row.propose()).isEmpty();
  }

  record StepWithoutSolver(double beta, double searchNanos, boolean sums, Guarantee basis) {}

  @Test
  void aStoredSumThatNamesNoSolverIsOneByElimination() {
    Row row = new Row(Fixture.FREE_SITES);
    row.source.learn(
        TaskPlan.forRow(
            0,
            List.of(),
            1,
            new StepWithoutSolver(1, WorkBudget.THOROUGH_SEARCH_NANOS, true, Guarantee.PROVEN)),
        found(1e10, true, Guarantee.EXACT));
    assertThat(row.source.summary(row.now).settlesAlone()).isTrue();
    assertThat(row.source.summary(row.now).approach().evidence()).contains("21 variables");
  }
}
