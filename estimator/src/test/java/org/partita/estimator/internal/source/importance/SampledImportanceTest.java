package org.partita.estimator.internal.source.importance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.SourceDriver;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;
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
  void nothingIsDoneUntilThatSamplerGivesSamples() {
    assertThat(driver().knowing(Starts.PENDING).propose()).isEmpty();
  }
}
