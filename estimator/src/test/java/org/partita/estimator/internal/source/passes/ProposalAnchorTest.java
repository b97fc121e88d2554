package org.partita.estimator.internal.source.passes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Proposals;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.confidence.LogMoments;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceDriver;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.TinyRun;
import org.partita.models.Models;

/** Each mean is tested at five standard errors, so correct code fails once in 100,000 seeds. */
class ProposalAnchorTest {
  private static final double TARGET = 1.5;
  private static final int TASKS = 3000;

  private static Stream<Arguments> cases() {
    Model ordered = Models.ising(Models.graph("complete:6"));
    Model hardCore = Models.independentSets(Models.graph("petersen"));
    Proposals.Recipe uniform = new Proposals.Recipe(100, 1, false);
    return Stream.of(
        Arguments.of(TinyRun.GLASS, 0.8, uniform),
        Arguments.of(TinyRun.GLASS, 1.2, new Proposals.Recipe(0.1, 4, false)),
        Arguments.of(ordered, 1.3, new Proposals.Recipe(0.1, 4, true)),
        Arguments.of(hardCore, 2, new Proposals.Recipe(0.2, 2, false)));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("cases")
  void bothDirectionsKeepTheirMeansHoweverPoorTheProposalIs(
      Model model, double beta, Proposals.Recipe recipe) {
    TinyRun run = TinyRun.of(model, MethodName.BRACKET, TARGET);
    SourceSetup setup = run.setup();
    RoundRequest usual = new SourceDriver(new PassSource.Factory(), setup).propose().orElseThrow();
    assertThat(usual.plans()).hasSize(2);
    for (TaskPlan plan : usual.plans()) {
      Pass pass = plan.details().as(Pass.class);
      ProposalAnchor anchor =
          ProposalAnchor.at(beta, pass.range(), recipe, 1e-9, setup.context().sums());
      Pass anchored =
          new Pass(
              pass.route(),
              0,
              List.of(new Pass.Stop(anchor.range(), pass.lastStop().oracle())),
              new Schedule(new double[] {beta, TARGET}, new long[] {3}),
              pass.kernel(),
              8,
              8,
              pass.kappa(),
              false,
              Optional.of(anchor));
      double scale = pass.route() == Pass.Route.RETURN ? -run.lnZ(0) : run.lnZ(0);
      LogMoments weights =
          LogMoments.of(
              IntStream.range(0, TASKS)
                  .mapToObj(
                      index ->
                          new KernelPassTask(anchored, index, Guarantee.PROVEN)
                              .run(setup.context()))
                  .flatMapToDouble(result -> Arrays.stream(result.value().weights().get(0).logs()))
                  .toArray());
      assertThat(weights.logMean()).isCloseTo(scale, within(5 * weights.error()));
      assertThat(10 * weights.error()).as("so a planted bias of 8% is caught").isLessThan(0.08);
    }
  }

  @Test
  void theSearchEndsNearTheLastBetaWithACloseProposal() {
    SourceSetup setup = TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, 1.0).setup();
    AnnealingRange range = setup.candidates().ranges(setup.problem().row(0)).get(0);
    Schedule schedule = new Schedule(new double[] {0, 0.5, 1}, new long[] {100, 300});
    AnchorSearch search = new AnchorSearch();
    assertThat(search.next(range, schedule, 1e9, 0.1)).as("short passes").isEmpty();
    for (List<AnchorSearch.Probe> probes = search.next(range, schedule, 1e11, 0.1);
        !probes.isEmpty();
        probes = search.next(range, schedule, 1e11, 0.1)) {
      for (AnchorSearch.Probe probe : probes) {
        // The proposal with one part never varies, but beyond 0.8 it misses a phase.
        boolean cold = probe.beta() > 0.8;
        double[] logs = new double[256];
        Arrays.setAll(logs, i -> !cold ? 0 : probe.recipe().mixesPhases() ? i % 2 : -0.7);
        search.add(probe, new AnchorSearch.Finding(LogMoments.of(logs), 0));
      }
    }
    assertThat(search.anchor(0.1, setup.context().sums()).orElseThrow().range().from())
        .isBetween(0.77, 0.8);
  }
}
