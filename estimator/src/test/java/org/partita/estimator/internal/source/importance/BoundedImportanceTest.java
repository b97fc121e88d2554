package org.partita.estimator.internal.source.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.partita.api.Guarantee;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.source.SourceDriver;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.TinyRun;
import org.partita.estimator.internal.source.WeightSource;
import org.partita.estimator.internal.source.WeightSourceContract;

/** With no proven sampler, the draws give both ends. */
class BoundedImportanceTest extends WeightSourceContract {
  @Override
  protected WeightSource.Factory factory() {
    return new ImportanceSource.Factory();
  }

  @Override
  protected TinyRun run() {
    return TinyRun.of(TinyRun.GLASS, MethodName.IMPORTANCE, 1.0).without("exact");
  }

  private static TaskPlan firstDraws(SourceDriver driver) {
    while (driver.propose().orElseThrow().isPilot()) {
      driver.step();
    }
    return driver.propose().orElseThrow().plans().get(0);
  }

  @Test
  void aBuildGivesAnEstimateAndACertainBoundAndLaterDrawsAreBetOnTwice() {
    SourceDriver driver = driver();
    assertThat(firstDraws(driver).targets().get(0).bets())
        .extracting(Bet::kind)
        .containsExactly(Bet.Kind.DIRECT, Bet.Kind.BOUNDED);
    Ends ends = driver.state(0).evidence().shown(Guarantee.PROVEN);
    assertThat(ends.point()).isCloseTo(run().lnZ(0), within(0.3));
    assertThat(ends.high()).isBetween(run().lnZ(0), run().lnZ(0) + 3);
  }

  @Test
  void aProposalWhoseBoundIsAboveTheBetsGivesNoDraw() {
    SourceDriver driver = driver();
    TaskPlan plan = firstDraws(driver);
    ImportanceTasks.Job job = plan.details().as(ImportanceTasks.Job.class);
    ImportanceTasks.Job stale =
        new ImportanceTasks.Job(
            job.kind(),
            job.beta(),
            job.level(),
            job.recipe(),
            job.mostNanos(),
            job.count(),
            job.step(),
            job.allowance(),
            job.logBound() - 1e-6,
            job.basis(),
            job.sampling());
    TaskPlan stalePlan = new TaskPlan(plan.targets(), 1, Fields.of(stale));
    TaskEvidence evidence = driver.run(stalePlan, 99);
    assertThat(evidence.weights()).hasSize(2).allMatch(weights -> weights.size() == 0);
    assertThat(driver.source().learn(stalePlan, evidence)).isFalse();
  }
}
