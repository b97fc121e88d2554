package org.partita.estimator.internal.bracket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyDouble;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.partita.api.Approach;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.Move;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.annealing.AnnealedChains;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.oracle.SamplerRef;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.source.WeightSource;

/** Each coverage test is a one-sided binomial test at level 0.001. */
class BracketTest {
  private static final int RUNS = 400;
  private static final double LEVEL = 0.001;

  private static Estimate run(Move move, long seed, int mostTasks) {
    return new Fixture(
            Fixture.FREE_SITES,
            2,
            Offer.of(new Fixture.ExactOracle(true)),
            MethodName.BRACKET,
            0.3,
            0.9,
            Settings.Tuning.TUNED)
        .estimate(
            seed,
            new Fixture.Serial(mostTasks),
            Map.of("kernel", Offer.of(Kernel.of(Fixture.FREE_SITES, () -> move))));
  }

  private static double coverage(List<Estimate> estimates) {
    return Fixture.coverage(
        estimates.stream().filter(estimate -> !estimate.contains(Fixture.lnZ(2))).count(),
        estimates.size(),
        0.9);
  }

  @Test
  @Tag("slow")
  void aKernelThatNeverMovesGivesAWideButValidInterval() {
    List<Estimate> estimates =
        IntStream.range(0, RUNS)
            .mapToObj(seed -> run((state, beta, random) -> {}, seed, 6))
            .toList();
    assertThat(estimates)
        .allMatch(
            estimate ->
                estimate.guarantee() == Guarantee.PROVEN && Double.isFinite(estimate.lnZHigh()));
    // A lucky weight may narrow the interval, as often as the confidence allows a miss.
    long narrow =
        estimates.stream()
            .filter(estimate -> estimate.converged() || estimate.lnZHigh() - estimate.lnZLow() <= 2)
            .count();
    assertThat(Fixture.coverage(narrow, RUNS, 0.9)).isGreaterThan(LEVEL);
    assertThat(coverage(estimates)).isGreaterThan(LEVEL);
  }

  @Test
  @Tag("slow")
  void theCoverageTestCatchesAKernelAtTheWrongBeta() {
    assertThat(
            coverage(
                IntStream.range(0, 40)
                    .mapToObj(seed -> run(Fixture::resample, seed, Integer.MAX_VALUE))
                    .toList()))
        .isGreaterThan(LEVEL);
    assertThat(
            coverage(
                IntStream.range(0, 40)
                    .mapToObj(
                        seed ->
                            run(
                                (state, beta, random) ->
                                    Fixture.resample(state, 1.15 * beta, random),
                                seed,
                                Integer.MAX_VALUE))
                    .toList()))
        .isLessThan(LEVEL);
  }

  @Test
  @Tag("slow")
  void anOracleThatOnlyDrawsIsEnoughAndStaysWithinKappa() {
    Fixture.ExactOracle oracle = new Fixture.ExactOracle(false);
    Fixture fixture =
        new Fixture(
            Fixture.FREE_SITES,
            2,
            Offer.of(oracle),
            MethodName.BRACKET,
            0.3,
            0.9,
            Settings.Tuning.TUNED);
    assertThat(fixture.estimate(RUNS).converged()).isTrue();
    assertThat(
            oracle.requests().stream()
                .mapToDouble(request -> request.distance() * request.betas().length)
                .sum())
        .isBetween(0.001, 0.005);
    assertThat(coverage(IntStream.range(0, RUNS).mapToObj(fixture::estimate).toList()))
        .isGreaterThan(LEVEL);
  }

  @Test
  void aStartThatDoesNotArriveEndsTheRunAndIsNotRedrawn() {
    Fixture.ExactOracle exact = new Fixture.ExactOracle(true);
    Oracle oracle = mock(Oracle.class);
    when(oracle.quote(any(), anyDouble())).thenReturn(exact.quote(new Interval(0, 2), 0));
    when(oracle.draw(any(), any()))
        .thenAnswer(call -> exact.draw(call.getArgument(0), call.getArgument(1)))
        .thenThrow(new RefusalException("too slow"));
    Estimate estimate =
        new Fixture(
                Fixture.FREE_SITES,
                2,
                Offer.of(oracle),
                MethodName.BRACKET,
                0.1,
                0.9,
                Settings.Tuning.TUNED)
            .estimate(
                1,
                new Fixture.Serial(Integer.MAX_VALUE),
                Map.of("kernel", Offer.of(Kernel.of(Fixture.FREE_SITES, () -> Fixture::resample))));
    verify(oracle, times(2)).draw(any(), any());
    assertThat(estimate.converged()).isFalse();
    assertThat(estimate.lnZHigh()).isFinite();
    assertThat(estimate.warnings()).singleElement().asString().contains("ended early");
  }

  /** Over 4000 populations, at 4.4 standard errors: a false-alarm rate of about 1e-5. */
  @Test
  void aResampledGroupsWeightIsUnbiasedEvenOnASlowKernel() {
    Move slow =
        (state, beta, random) ->
            state[random.nextInt(state.length)] =
                random.nextDouble() < LogMath.logistic(-beta) ? 1 : 0;
    TaskContext context =
        Fixture.of(Offer.of(Kernel.of(Fixture.FREE_SITES, () -> slow)), MethodName.BRACKET)
            .setup(1, new Fixture.Serial(0), Map.of())
            .context();
    SummaryStatistics ratios = new SummaryStatistics();
    for (int i = 0; i < 4000; i++) {
      AnnealedChains population =
          new AnnealedChains(
              context,
              new SamplerRef(Fixture.SAMPLER, new Interval(0, 2)),
              8,
              0,
              context.streams().get(Streams.Purpose.WEIGHTS, i, 0));
      population.start(Fixture.FREE_SITES.anchors().get(0));
      Arrays.stream(
              population
                  .anneal(
                      new Schedule(new double[] {0, 0.7, 1.4, 2}, new long[] {1, 2, 1}),
                      Optional.empty())
                  .finalLogWeights())
          .forEach(log -> ratios.addValue(Math.exp(log - Fixture.lnZ(2) + Fixture.lnZ(0))));
    }
    assertThat(ratios.getMean())
        .isCloseTo(
            1, within(4.4 * ratios.getStandardDeviation() / Math.sqrt((double) ratios.getN())));
  }

  @Test
  void aSumThatWasOnlyPlannedCannotLabelTheAnswer() {
    Approach exact = new Approach("exact", "none", "", Guarantee.EXACT, true, "", Optional.empty());
    assertThat(
            Stream.of(false, true)
                .map(summed -> new WeightSource.Summary(exact, summed, List.of()).canAnswer()))
        .containsExactly(false, true);
  }
}
