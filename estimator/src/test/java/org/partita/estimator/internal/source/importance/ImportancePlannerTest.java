package org.partita.estimator.internal.source.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Proposals;
import org.partita.estimator.internal.confidence.LogMoments;

class ImportancePlannerTest {
  private static final double AIM = 0.1;
  private static final double ANY = Double.POSITIVE_INFINITY;

  /** Weights whose logs are normal with a variance, and whose mean has a log. */
  private static LogMoments weights(double logMean, double variance) {
    Random random = new Random(1);
    return LogMoments.of(
        DoubleStream.generate(
                () -> logMean - variance / 2 + Math.sqrt(variance) * random.nextGaussian())
            .limit(256)
            .toArray());
  }

  /** A stage for a model with ln Z = 0. A build costs as much as 100 weights. */
  private static ProposalStage stage(int level, double variance, double gap) {
    return new ProposalStage(
            level, false, new ImportanceTasks.Built(Optional.empty(), 1e8, 1e6, gap, 1e-9, 1))
        .withDraws(weights(0, variance), 0);
  }

  private static ProposalStage stopped(int level, Proposals.Obstacle obstacle, double nanos) {
    return new ProposalStage(level, false, ImportanceTasks.Built.stopped(obstacle, nanos));
  }

  private static ImportancePlanner.Step next(double sampleNanos, ProposalStage... stages) {
    return new ImportancePlanner(
            List.of(stages),
            new ImportancePlanner.Goal(
                AIM,
                3.7,
                3.7,
                LogMath.ZERO,
                Optional.of(samples -> samples * sampleNanos),
                false,
                true))
        .next(ANY)
        .orElseThrow();
  }

  private static int builtLevel(ImportancePlanner.Step step) {
    return step instanceof ImportancePlanner.Build build ? build.rung().level() : -1;
  }

  @Test
  void aCloseProposalNeedsAboutFortyWeightsForEachEnd() {
    ImportancePlanner.Step step = next(1e6, stage(2, 0.01, 100));
    assertThat(step).isInstanceOf(ImportancePlanner.Weigh.class);
    assertThat(step.finish().draws()).isBetween(37.0, 41.0);
    assertThat(step.finish().samples()).isBetween(37.0, 41.0);
  }

  @Test
  void aPoorProposalIsReplacedAndAtMostOneLevelIsSkipped() {
    assertThat(builtLevel(next(1e6, stage(0, 0.7, 100)))).isEqualTo(1);
    assertThat(builtLevel(next(1e6, stage(0, 5000, 1e5).withSamples(weights(0, 5000), 0))))
        .isEqualTo(2);
  }

  @Test
  void dearSamplesJustifyACloserProposal() {
    assertThat(builtLevel(next(1e6, stage(1, 0.1, 1e6)))).isEqualTo(-1);
    assertThat(builtLevel(next(1e9, stage(1, 0.1, 1e6)))).isGreaterThan(1);
  }

  @Test
  void aNearBoundReplacesDearSamples() {
    assertThat(next(1e9, stage(2, 0.001, 0.5)).finish().samples()).isZero();
  }

  @Test
  void onlyTimeLeavesALevelOpen() {
    ProposalStage poor = stage(0, 3, 100);
    assertThat(builtLevel(next(1e6, poor, stopped(1, Proposals.Obstacle.HEAP, 0)))).isEqualTo(-1);
    assertThat(builtLevel(next(1e6, poor, stopped(1, Proposals.Obstacle.DIVERGED, 0))))
        .isEqualTo(-1);
    ImportancePlanner.Step retry = next(1e6, poor, stopped(1, Proposals.Obstacle.TIME, 5e8));
    assertThat(((ImportancePlanner.Build) retry).rung().buildNanos()).isGreaterThanOrEqualTo(5e8);
  }

  @Test
  void samplesTestTheForecastOfALongBuild() {
    ProposalStage poor = stage(1, 8, 1e6);
    ProposalStage slow = stopped(2, Proposals.Obstacle.TIME, 5e9);
    ImportancePlanner.Step check = next(1e6, poor, slow);
    assertThat(check.finish().draws()).isZero();
    assertThat(builtLevel(next(1e6, poor.withSamples(weights(0, 8), 0), slow))).isEqualTo(2);
    assertThat(next(1e6, poor.withSamples(weights(0, 500), 0), slow).nanos())
        .isGreaterThan(check.nanos());
  }

  @Test
  void aProposalThatMissesAPhaseIsNotUsedHoweverLittleItsWeightsVary() {
    ProposalStage misses = stage(ProposalLadder.LEVELS - 1, 0.001, 100);
    ProposalStage mixture =
        new ProposalStage(ProposalLadder.LEVELS - 1, true, misses.built())
            .withDraws(weights(Math.log(2), 0.2), 0);
    assertThat(((ImportancePlanner.Weigh) next(1e6, misses, mixture)).stage()).isEqualTo(mixture);
    assertThat(next(1e6, misses.withSamples(weights(-Math.log(2), 0.1), 0)).nanos()).isInfinite();
  }

  @Test
  void deadEndsRuleOutSamples() {
    LogMoments dead = LogMoments.of(DoubleStream.generate(() -> LogMath.ZERO).limit(64).toArray());
    assertThat(next(1, stage(3, 0.001, 2).withDraws(dead, 0)).finish().samples()).isZero();
  }

  @Test
  void widelySpreadWeightsAreCorrectedForTheirMissingTail() {
    LogMoments wide = weights(0, 100);
    assertThat(wide.logMean()).isLessThan(-15);
    assertThat(wide.estimate()).isCloseTo(0, within(12.0));
    assertThat(wide.plus(wide).spread()).isCloseTo(100, within(25.0));
  }

  @Test
  void aTaskTakesAWholeBatchWhereMoreSamplesCostNoMore() {
    assertThat(ImportanceRounds.perTask(8, 45, count -> 2e9 * Math.ceil(count / 64.0)))
        .isEqualTo(64);
    assertThat(ImportanceRounds.perTask(8, 45, count -> 1e8 * count)).isEqualTo(8);
    assertThat(ImportanceRounds.perTask(8, 4000, count -> 1e3 * count)).isEqualTo(2048);
  }
}
