package org.partita.estimator.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyDouble;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.partita.api.Estimate;
import org.partita.api.Kernel;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.Parameters;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;

/** Each of the four statistical assertions has a false-alarm rate of about 1e-5. */
class PairedProductTest {
  private static final double Q = Fixture.lnZ(0) - Fixture.lnZ(1);

  private static Fixture exact(MethodName method) {
    return Fixture.of(Offer.of(new Fixture.ExactOracle(false)), method);
  }

  @Test
  void usesThePapersParametersAndBudget() {
    Parameters plan =
        new Fixture(
                Fixture.FREE_SITES,
                1,
                Offer.of(new Fixture.ExactOracle(false)),
                MethodName.PAIRED_PRODUCT,
                0.3,
                0.95,
                Settings.Tuning.PAPER)
            .estimate(1)
            .approach()
            .parameters()
            .orElseThrow();
    assertThat(List.of((long) plan.d(), plan.k(), plan.r(), (long) plan.runs()))
        .containsExactly(64L, (long) Math.ceil(64 * 3.6 * (9 + Math.log(8))), 133L, 11L);
    assertThat(plan.qBound()).isCloseTo(8 * 0.5, within(1e-9));
    assertThat(plan.tvBudget())
        .isEqualTo(0.005 / (plan.m() * plan.qBound() * (133 + 64) + 3 * 133 + 1));
    assertThat(plan.tvEnforced())
        .isEqualTo(0.005 / (plan.m() * plan.qBound() * (133 + 64) + 3 * 133 + (double) plan.k()));
  }

  @Test
  void theTpaCountIsPoissonAndEveryCallIsAccountedFor() {
    int runs = 300;
    Settings.Tuning small =
        new Settings.Tuning(false, OptionalInt.of(4), OptionalDouble.of(8), OptionalInt.of(200));
    SummaryStatistics counts = new SummaryStatistics();
    SummaryStatistics calls = new SummaryStatistics();
    for (int seed = 0; seed < runs; seed++) {
      Fixture.ExactOracle oracle = new Fixture.ExactOracle(false);
      Fixture.Serial runner = new Fixture.Serial(Integer.MAX_VALUE);
      Estimate estimate =
          new Fixture(
                  Fixture.FREE_SITES,
                  1,
                  Offer.of(oracle),
                  MethodName.PAIRED_PRODUCT,
                  0.5,
                  0.74,
                  small)
              .estimate(seed, runner, Map.of());
      long n =
          IntStream.range(0, runner.tasks.size())
              .filter(i -> runner.tasks.get(i) instanceof TpaTask)
              .mapToLong(i -> ((TpaTask.Points) runner.results.get(i)).count())
              .sum();
      long knots = ((ProductTask) runner.tasks.get(runner.tasks.size() - 1)).schedule().length;
      long made = oracle.requests().stream().mapToLong(request -> request.betas().length).sum();
      assertThat(made).isEqualTo(n + 32 + knots * 200).isEqualTo(estimate.cost().oracleCalls());
      assertThat(oracle.requests())
          .allMatch(
              request ->
                  request.distance()
                      == estimate.approach().parameters().orElseThrow().tvEnforced());
      counts.addValue((double) n);
      calls.addValue((double) made);
    }
    assertThat(counts.getMean()).isCloseTo(32 * Q, within(4.4 * Math.sqrt(32 * Q / runs)));
    assertThat(
            new ChiSquaredDistribution(runs - 1)
                .cumulativeProbability((runs - 1) * counts.getVariance() / (32 * Q)))
        .isBetween(5e-6, 1 - 5e-6);

    assertThat(calls.getMean())
        .isCloseTo(
            8 * Q * (200 + 4) + 2 * 200 + 32,
            within(4.4 * calls.getStandardDeviation() / Math.sqrt(runs)));
    assertThat(calls.getMean() - counts.getMean() * (1 + 200 / 4.0))
        .isCloseTo(2 * 200 + 32, within(4.4 * 100 / Math.sqrt(runs)));
  }

  @Test
  void parametersThatBreakTheTheoremAreRefused() {
    Settings.Tuning tiny =
        new Settings.Tuning(false, OptionalInt.of(2), OptionalDouble.of(0.1), OptionalInt.of(10));
    assertThatThrownBy(
            () ->
                new Fixture(
                        Fixture.FREE_SITES,
                        1,
                        exact(MethodName.TPA).offer(),
                        MethodName.PAIRED_PRODUCT,
                        0.1,
                        0.95,
                        tiny)
                    .estimate(1))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("Set m to at least");
  }

  @ParameterizedTest
  @EnumSource(names = {"PAIRED_PRODUCT", "TPA"})
  void anOracleOverBudgetIsRefusedBeforeItSamples(MethodName method) {
    Oracle oracle = mock(Oracle.class);
    when(oracle.quote(any(), anyDouble()))
        .thenReturn(new Oracle.Quote(1e-3, 10, 100, false, "a mock"));
    assertThatThrownBy(() -> Fixture.of(Offer.of(oracle), method).estimate(1))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("declares a distance of 0.001");
    verify(oracle, never()).draw(any(), any());
  }

  @ParameterizedTest
  @CsvSource({
    "1001, needs 1001 sweeps",
    "Infinity, no mixing bound covers",
    "NaN, no mixing bound covers"
  })
  void aChainWithoutAnAffordableProofIsRefusedBeforeItMoves(double sweeps, String message) {
    Kernel kernel = mock(Kernel.class);
    assertThatThrownBy(
            () ->
                Fixture.of(Offer.of(kernel, (betas, distance) -> sweeps), MethodName.PAIRED_PRODUCT)
                    .estimate(1))
        .isInstanceOf(RefusalException.class)
        .hasMessageContainingAll(message, "--method bracket");
    verify(kernel, never()).newChains(any());
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.001, returned samples at distance 0.001",
    "1, NaN, returned samples at distance NaN",
    "NaN, 0, gave an energy of NaN",
    "9, 0, gave an energy of 9.0"
  })
  void everyBatchIsChecked(double energy, double distance, String message) {
    Oracle oracle = mock(Oracle.class);
    when(oracle.quote(any(), anyDouble()))
        .thenReturn(new Oracle.Quote(0, 10, 100, false, "a mock"));
    when(oracle.draw(any(), any()))
        .thenAnswer(
            call ->
                new Oracle.Batch(
                    BetaGrid.repeated(energy, call.<Oracle.Request>getArgument(0).betas().length),
                    List.of(),
                    distance,
                    1));
    assertThatThrownBy(() -> Fixture.of(Offer.of(oracle), MethodName.PAIRED_PRODUCT).estimate(1))
        .hasMessageContainingAll("'given'", message);
  }

  @ParameterizedTest
  @EnumSource(names = {"PAIRED_PRODUCT", "TPA"})
  void aRunThatIsStoppedHasNoAnswer(MethodName method) {
    assertThatThrownBy(() -> exact(method).estimate(1, new Fixture.Serial(0), Map.of()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("stopped");
  }
}
