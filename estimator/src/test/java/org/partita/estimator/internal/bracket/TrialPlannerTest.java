package org.partita.estimator.internal.bracket;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.partita.api.Interval;
import org.partita.api.internal.LaneOracle;
import org.partita.estimator.internal.oracle.ChosenOracle;
import org.partita.estimator.internal.oracle.SamplerTrials;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.TinyRun;

class TrialPlannerTest {
  private static final double COSTLY_SWEEP = 2e6;

  /** Runs trials until none is due or some are long shots, and returns them in order. */
  private static List<SamplerTrials.Probe> runTrials(
      TrialPlanner planner, SourceSetup setup, boolean longShots) {
    List<SamplerTrials.Probe> made = new ArrayList<>();
    PlanningState now = new PlanningState(List.of(), List.of(), 0, 0.1, 0, setup.budget(), 0);
    for (Optional<RoundRequest> next = planner.propose(now);
        next.isPresent() && (longShots || !next.get().prospect().isLongShot());
        next = planner.propose(now)) {
      for (TaskPlan plan : next.get().plans()) {
        made.add(plan.details().as(SamplerTrials.Inquiry.class).probe());
        planner.learn(plan, planner.task(plan, 0).run(setup.context()).value());
      }
    }
    return made.stream().filter(probe -> !probe.ref().sampler().equals("kernel")).toList();
  }

  private static TrialPlanner planner(SourceSetup setup) {
    List<Double> betas = setup.problem().betas();
    return new TrialPlanner(
        setup,
        IntStream.range(0, betas.size())
            .boxed()
            .collect(
                Collectors.toMap(row -> row, row -> new Interval(betas.get(row), betas.get(row)))));
  }

  private static SourceSetup needing(double sweeps) {
    return TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, 1.0)
        .with("exact", new TinyRun.Enumerating(TinyRun.GLASS, beta -> sweeps, COSTLY_SWEEP))
        .setup();
  }

  @Test
  void aTrialDoublesAndGoesPastTheUsualLengthOnlyAsALongShot() {
    SourceSetup setup = needing(200);
    TrialPlanner planner = planner(setup);
    assertThat(planner.starts().get(0).isPending()).isTrue();
    assertThat(runTrials(planner, setup, false))
        .extracting(SamplerTrials.Probe::cap)
        .containsExactly(16, 32, 64);
    assertThat(planner.starts().get(0).isPending()).isFalse();
    assertThat(planner.starts().get(0).reasons())
        .anyMatch(reason -> reason.contains("within 64 sweeps"));
    assertThat(runTrials(planner, setup, true))
        .extracting(SamplerTrials.Probe::cap)
        .containsExactly(128, 256);
    assertThat(planner.starts().get(0).oracle().orElseThrow().sweeps()).isEqualTo(200);
  }

  @Test
  void trialsEndAtTheLengthWhoseSamplesWouldCostTooMuch() {
    SourceSetup setup = needing(1e9);
    List<SamplerTrials.Probe> made = runTrials(planner(setup), setup, true);
    assertThat(made.get(made.size() - 1).cap())
        .isEqualTo((int) (setup.budget().sampleNanos() / Starts.BATCH / COSTLY_SWEEP));
  }

  @Test
  void trialsOfATinyModelEndWithinSecondsThoughItsSamplesWouldBeAffordable() {
    double sweepCost = 1000;
    SourceSetup setup =
        TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, 1.0)
            .with("exact", new TinyRun.Enumerating(TinyRun.GLASS, beta -> 1e9, sweepCost))
            .setup();
    List<SamplerTrials.Probe> made = runTrials(planner(setup), setup, true);
    assertThat(made.get(made.size() - 1).cap() * sweepCost).isBetween(1e8, 7e8);
  }

  /** An oracle whose trial must not draw. */
  private record Forecasting(double sweeps) implements LaneOracle {
    @Override
    public Quote quote(Interval betas, double distance) {
      return new Quote(0, 0, 1000, true, "lanes");
    }

    @Override
    public double forecastSweeps(int cap) {
      return sweeps <= cap ? sweeps : Double.POSITIVE_INFINITY;
    }

    @Override
    public Batch draw(Request request, UniformRandomProvider random) {
      throw new AssertionError("A trial drew a sample.");
    }
  }

  private static SourceSetup forecasting(double sweeps) {
    return TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, 1.0)
        .with("exact", new TinyRun.Enumerating(TinyRun.GLASS, beta -> 10, COSTLY_SWEEP))
        .with("lanes", new Forecasting(sweeps))
        .setup();
  }

  @Test
  void aForecastComesFirstAndIsPricedByWholeBatches() {
    SourceSetup setup = forecasting(500);
    TrialPlanner planner = planner(setup);
    assertThat(runTrials(planner, setup, true))
        .extracting(probe -> probe.ref().sampler())
        .containsExactly("lanes");
    ChosenOracle oracle = planner.starts().get(0).oracle().orElseThrow();
    double batch = 64 * 500 * 1000;
    assertThat(List.of(oracle.cost(1), oracle.cost(64), oracle.cost(65)))
        .containsExactly(batch, batch, 2 * batch);
  }

  @Test
  void aHopelessForecastLeavesTheOtherSamplersTheirTrials() {
    SourceSetup setup = forecasting(1e9);
    TrialPlanner planner = planner(setup);
    runTrials(planner, setup, false);
    assertThat(planner.starts().get(0).oracle().orElseThrow().sampler()).isEqualTo("exact");
  }

  @Test
  void aJobThatNeedsSamplesTriesAgainAtGreaterLengths() {
    SourceSetup setup = needing(200);
    Interval beta = new Interval(1, 1);
    assertThat(setup.selector().select(beta, 1e-6, 1, Double.POSITIVE_INFINITY).oracle()).isEmpty();
    assertThat(setup.selector().selectPatiently(beta, 1e-6, 1, 3e9).oracle()).isPresent();
    assertThat(setup.selector().selectPatiently(beta, 1e-6, 1, 1.5e9).reasons())
        .anyMatch(reason -> reason.contains("within 128 sweeps"));
  }

  @Test
  void aBandTriesEverySamplerOnAFewRowsAndFindsTheGapBetweenThem() {
    Double[] betas =
        IntStream.rangeClosed(1, 51).mapToObj(row -> (double) row).toArray(Double[]::new);
    SourceSetup setup =
        TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, betas)
            .with(
                "exact", new TinyRun.Enumerating(TinyRun.GLASS, beta -> beta == 25 ? 1e9 : 4, 1000))
            .with("useless", new TinyRun.Enumerating(TinyRun.GLASS, beta -> 1e9, 1000))
            .setup();
    TrialPlanner planner = planner(setup);
    assertThat(runTrials(planner, setup, false))
        .filteredOn(probe -> probe.ref().sampler().equals("useless"))
        .extracting(SamplerTrials.Probe::ref)
        .hasSize(6);
    assertThat(IntStream.range(0, 51).filter(row -> planner.starts().get(row).oracle().isEmpty()))
        .containsExactly(24);
    assertThat(planner.starts()).noneMatch(Starts::isPending);
  }
}
