package org.partita.estimator.internal.expectation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.elimination.internal.VariableElimination;
import org.partita.estimator.internal.oracle.SamplerRef;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.TinyRun;

class RowPlannerTest {
  private static final Model MODEL = TinyMeans.ring(1, 6, 0);
  private static final double TOLERANCE = 0.05;

  /** Plans and plays every round, and returns their sources in order. */
  private static List<MeanJob.Source> sources(
      MethodName method, Map<String, Offer> offers, Set<ExactSolver> solvers) {
    MeanSetup setup =
        new TinyMeans(MODEL, method, offers, 0.05, 1).setup(UnaryOperator.identity(), solvers);
    RowEvidence evidence = new RowEvidence(ValueIndicators.of(MODEL, MODEL.sites()), 1, 0.05);
    RowPlanner planner =
        new RowPlanner(setup, evidence, new ExactMarginalWay(setup, 1), 0, TOLERANCE);
    List<MeanJob.Source> sources = new ArrayList<>();
    for (Optional<MeanRound> next = planner.next(); next.isPresent(); next = planner.next()) {
      for (int index = 0; index < next.get().size(); index++) {
        evidence.add(
            next.get(),
            next.get()
                .task(evidence.quantities(), sources.size(), index)
                .run(setup.context())
                .value());
      }
      sources.add(next.get().job().source());
    }
    assertThat(planner.exact().isPresent() || evidence.isConverged(TOLERANCE)).isTrue();
    return sources.stream().distinct().toList();
  }

  private static Map<String, Offer> withOracleCosting(double nanos) {
    return TinyRun.of(MODEL, MethodName.AUTO, 1.0)
        .with("exact", new TinyRun.Enumerating(MODEL, beta -> 1, nanos))
        .offers();
  }

  @Test
  void aCheapExactAnswerNeedsNoRound() {
    assertThat(sources(MethodName.AUTO, withOracleCosting(100), Set.of(new VariableElimination())))
        .isEmpty();
  }

  @Test
  void aQuickEstimateComesBeforeCheapSamples() {
    assertThat(sources(MethodName.AUTO, withOracleCosting(100), Set.of()))
        .containsExactly(MeanJob.Source.CHAINS, MeanJob.Source.SAMPLES);
  }

  @Test
  void drawsWinOverCostlySamples() {
    assertThat(sources(MethodName.AUTO, withOracleCosting(1e7), Set.of()))
        .containsExactly(MeanJob.Source.CHAINS, MeanJob.Source.DRAWS);
  }

  @Test
  void theMethodMiniBucketUsesNoSolverAndNoOracle() {
    assertThat(
            sources(
                MethodName.MINI_BUCKET, withOracleCosting(100), Set.of(new VariableElimination())))
        .containsExactly(MeanJob.Source.POPULATIONS, MeanJob.Source.DRAWS);
  }

  @Test
  void aRoundAtMostDoublesTheWorkAndAimsAtWhatIsLeft() {
    double forever = Double.POSITIVE_INFINITY;
    ToDoubleFunction<RoundSizes> nanos = sizes -> sizes.size() * (double) sizes.units() * 1e4;
    assertThat(nanos.applyAsDouble(RoundSizes.of(1e4, 1, 10, 4e9, forever, forever)))
        .isCloseTo(4e9, within(1e7));
    assertThat(nanos.applyAsDouble(RoundSizes.of(1e4, 1, 10, 4e9, 1e9, forever)))
        .isBetween(1e9, 1.1e9);
  }

  @Test
  void tasksFitATimeLimitAndFewResultsAreKeptOfManyQuantities() {
    double forever = Double.POSITIVE_INFINITY;
    assertThat(RoundSizes.of(1e4, 1, 10, 1e12, forever, 1e8).units()).isEqualTo(10_000);
    assertThat(RoundSizes.of(1e4, 1, 1_000_000, 1e12, forever, forever).size()).isEqualTo(4);
    assertThat(RoundSizes.of(1, 64, 10, 1e12, forever, forever).units() * 64)
        .isLessThanOrEqualTo(1 << 22);
  }

  @Test
  void averagingCostsAtMostAFewTimesTheDraw() {
    SamplerRef kernel = new SamplerRef("kernel", new Interval(1, 1));
    Averaging.Costs costs = new Averaging.Costs(100, 1000);
    assertThat(Averaging.after(500, 40, kernel, costs)).isEqualTo(Averaging.NONE);
    for (double drawNanos : new double[] {1e4, 1e6, 1e9}) {
      Averaging averaging = Averaging.after(drawNanos, 40, kernel, costs);
      assertThat(averaging.reads()).isGreaterThan(1);
      assertThat(averaging.nanos(costs)).isLessThanOrEqualTo(2 * drawNanos + costs.read());
    }
  }
}
