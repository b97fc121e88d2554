package org.partita.estimator.internal.source.importance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.SourceDriver;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.TinyRun;
import org.partita.estimator.internal.source.WeightSource;
import org.partita.estimator.internal.source.WeightSourceContract;

/** A sampler that the user names supplies the upper end. */
class SampledImportanceTest extends WeightSourceContract {
  @Override
  protected WeightSource.Factory factory() {
    return new ImportanceSource.Factory();
  }

  @Override
  protected TinyRun run() {
    return TinyRun.of(TinyRun.GLASS, MethodName.AUTO, 1.0);
  }

  @Override
  protected SourceSetup setup() {
    return run().setup("exact");
  }

  @Test
  void theBoundIsNotUsedAndTheAnswerNamesTheSampler() {
    SourceDriver driver = driver();
    IntStream.range(0, 4).forEach(round -> driver.step());
    assertThat(driver.history()).allMatch(done -> done.evidence().fixed().isEmpty());
    assertThat(
            driver.history().stream().flatMap(done -> done.plan().targets().get(0).bets().stream()))
        .extracting(Bet::kind)
        .containsOnly(Bet.Kind.DIRECT, Bet.Kind.RECIPROCAL);
    assertThat(driver.source().summary(driver.state(0)).approach().sampler()).isEqualTo("exact");
  }

  @Test
  void anOracleThatGivesUpCostsItsWeightsAndIsNotAskedAgain() {
    SourceDriver driver = driver();
    Predicate<TaskPlan> samples =
        plan -> plan.targets().get(0).bets().get(0).kind() == Bet.Kind.RECIPROCAL;
    while (driver.propose().orElseThrow().plans().stream().noneMatch(samples)) {
      driver.step();
    }
    TaskPlan plan =
        driver.propose().orElseThrow().plans().stream().filter(samples).findFirst().orElseThrow();
    TinyRun slow = run().with("exact", new TinyRun.Enumerating(TinyRun.GLASS, beta -> 1e12, 100));
    TaskEvidence evidence =
        driver.source().task(plan, 9).run(slow.setup("exact").context()).value();
    assertThat(evidence.weights().get(0).size()).isPositive();
    assertThat(evidence.weights().get(0).logs()).containsOnly(LogMath.ZERO);
    driver.merge(new SourceDriver.Done(plan, evidence));
    assertThat(driver.propose()).isEmpty();
    assertThat(driver.source().summary(driver.state(0)).warnings())
        .singleElement()
        .asString()
        .contains("gave up");
  }

  @Test
  void nothingIsDoneUntilThatSamplerGivesSamples() {
    assertThat(driver().knowing(Starts.PENDING).propose()).isEmpty();
  }
}
