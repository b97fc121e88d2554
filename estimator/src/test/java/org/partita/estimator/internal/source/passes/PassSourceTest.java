package org.partita.estimator.internal.source.passes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Kernel;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceDriver;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TinyRun;
import org.partita.estimator.internal.source.WeightSource;
import org.partita.estimator.internal.source.WeightSourceContract;
import org.partita.models.Models;

class PassSourceTest extends WeightSourceContract {
  private static final Starts NONE = new Starts(Optional.empty(), false, List.of("a test"));

  @Override
  protected WeightSource.Factory factory() {
    return new PassSource.Factory();
  }

  @Override
  protected TinyRun run() {
    return TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, 0.2, 0.4);
  }

  private static List<Pass> passes(Optional<RoundRequest> request) {
    return request.orElseThrow().plans().stream()
        .map(plan -> plan.details().as(Pass.class))
        .toList();
  }

  @Test
  void passesGoOutwardsOnlyWhileAnOracleMayStillBeFound() {
    assertThat(passes(driver().knowing(Starts.PENDING, NONE).propose()))
        .extracting(Pass::route)
        .containsExactly(Pass.Route.OUTWARD);
    assertThat(passes(driver().knowing(NONE, NONE).propose()))
        .extracting(Pass::route)
        .containsExactly(Pass.Route.ROUND_TRIP);
    assertThat(passes(driver().propose()))
        .extracting(Pass::route)
        .containsExactly(Pass.Route.OUTWARD, Pass.Route.RETURN);
  }

  @Test
  void rowsWithAnOracleDoNotWaitForThoseWithout() {
    SourceDriver driver = driver();
    driver.knowing(driver.state(0).starts().get(0), NONE);
    RoundRequest warm = driver.source().propose(driver.state(0)).orElseThrow();
    RoundRequest cold = driver.source().propose(driver.state(1)).orElseThrow();
    assertThat(List.of(warm.rows(), cold.rows())).containsExactly(Set.of(0), Set.of(1));
    assertThat(List.of(warm.prospect().proves(), cold.prospect().proves()))
        .containsExactly(true, false);
  }

  @Test
  void passesGrowByAtMostSixTimesUntilTheirLossSuitsTheTolerance() {
    SourceDriver driver =
        new SourceDriver(factory(), TinyRun.of(TinyRun.GLASS, MethodName.BRACKET, 3.0).setup());
    List<Long> lengths =
        IntStream.range(0, 6)
            .mapToObj(round -> passes(driver.step()).get(0).schedule().length())
            .toList();
    assertThat(lengths.get(0)).isEqualTo(32);
    assertThat(lengths.get(1)).isBetween(64L, 6L * 32 + 48);
    assertThat(lengths.get(5)).isBetween(lengths.get(4) / 2, 2 * lengths.get(4));
    assertThat(driver.propose().orElseThrow().isPilot()).isFalse();
  }

  /**
   * Free sites in a strong field: each heat-bath sweep is a fresh sample, so the chains cannot be
   * stuck.
   */
  @Test
  void shortPassesGiveAnIntegralAsTheirEstimateAndNoWarning() {
    int sites = 4000;
    Model free =
        Models.ising(
            Graph.of(sites, new int[0], new int[0]),
            DoubleStream.generate(() -> 1).limit(sites).toArray());
    TinyRun run =
        new TinyRun(
            free,
            List.of(3.0),
            MethodName.BRACKET,
            Map.of("kernel", Offer.of(Kernel.of(free, () -> Fixture::resample))),
            Double.POSITIVE_INFINITY);
    SourceDriver driver = new SourceDriver(factory(), run.setup());
    driver.step();
    WeightSource.Summary summary = driver.source().summary(driver.state(0));
    double lnZ = sites * Math.log1p(Math.exp(-3));
    assertThat(summary.warnings()).isEmpty();
    assertThat(driver.state(0).evidence().shown(Guarantee.UNPROVEN).point()).isLessThan(lnZ - 8);
    assertThat(summary.estimate().orElseThrow()).isCloseTo(lnZ, within(4.0));
  }
}
