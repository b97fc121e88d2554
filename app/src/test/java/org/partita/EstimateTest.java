package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Approach;
import org.partita.api.CurvePoint;
import org.partita.api.Estimate;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Parameters;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.models.Models;

/**
 * Single seeded runs. Those that sample ask for 99.99% confidence, so all together have a
 * false-alarm rate below 0.01.
 */
class EstimateTest {
  @TempDir Path folder;

  private static Partita sure(String settings) {
    return Runs.of("confidence=0.9999 epsilon=0.4 " + settings);
  }

  static Stream<Arguments> everyMethod() {
    return Stream.of("paired-product", "bracket", "tpa")
        .flatMap(
            method ->
                Stream.of(
                        "model=ising graph=grid:2x3 beta=0.5 convention=physics field=-0.2",
                        "model=ising graph=cycle:5 beta=-0.8",
                        "model=ising graph=grid:2x2 beta=0.3 from-beta=-0.4",
                        "model=ising graph=cycle:4 beta=1 from-beta=inf",
                        "model=colorings states=5 graph=cycle:3 from-beta=1",
                        "model=ising graph=complete:2 beta=1",
                        "model=ising graph=grid:1x1 beta=2 field=0.7",
                        "model=ising graph=cycle:4 beta=3",
                        "model=potts states=3 graph=cycle:4 beta=0.6 field=0.5",
                        "model=colorings states=5 graph=cycle:3",
                        "model=colorings states=3 graph=cycle:4 beta=-0.5",
                        "model=independent-sets graph=grid:2x2 beta=-0.3",
                        "model=matchings graph=cycle:4 sampler=jerrum-sinclair",
                        "model=spectrum file=lower-bound:4,2")
                    .map(settings -> Arguments.of(method, settings)));
  }

  @ParameterizedTest
  @MethodSource("everyMethod")
  void isProvenAndContainsTheExactValue(String method, String settings) {
    Partita run = sure("method=" + method + " " + settings);
    Estimate estimate = run.estimate();
    assertThat(List.of(estimate.guarantee(), estimate.converged(), estimate.approach().method()))
        .containsExactly(Guarantee.PROVEN, true, method);
    assertThat(run.exact().lnZ()).isBetween(estimate.lnZLow(), estimate.lnZHigh());
    assertThat(Math.max(estimate.lnZ() - estimate.lnZLow(), estimate.lnZHigh() - estimate.lnZ()))
        .isLessThan(Math.log(1.4) + 1e-8);
  }

  @ParameterizedTest
  @CsvSource({
    "model=ising graph=torus:3x3 beta=0, 512",
    "model=ising graph=grid:1x1 beta=5, 2",
    "model=potts states=1 graph=petersen beta=2, 1",
    "model=ising graph=petersen beta=inf, 2",
    "model=matchings graph=grid:1x1, 1",
    "model=colorings states=3 graph=grid:1x1, 3",
    "model=independent-sets graph=petersen beta=inf, 1",
    "model=ising graph=petersen beta=1e300, 2",
    "model=ising graph=petersen beta=0.7 from-beta=0.7, 1",
    "model=ising graph=complete:2 beta=1000 convention=physics from-beta=1000, 1"
  })
  void needsNoSamplingWhereTheAnchorSaysAll(String settings, double z) {
    Estimate estimate = Runs.of(settings + " method=paired-product").estimate();
    assertThat(estimate.lnZ()).isCloseTo(Math.log(z), within(1e-8));
    assertThat(List.of(estimate.guarantee(), estimate.cost().oracleCalls()))
        .containsExactly(Guarantee.EXACT, 0L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paired-product", "bracket"})
  void handlesSeveralComponentsAndNoEdges(String method) {
    Graph parts = Graph.of(6, new int[] {0, 1, 3}, new int[] {1, 2, 4});
    assertThat(
            sure("method=" + method)
                .model(Models.ising(parts))
                .beta(2)
                .estimate()
                .contains(3 * Math.log(2) + 3 * Math.log1p(Math.exp(-2))))
        .isTrue();
    assertThat(
            sure("method=" + method)
                .model(Models.independentSets(Graph.of(5, new int[0], new int[0])))
                .estimate()
                .contains(Math.log(32)))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "beta=0.3 method=paired-product",
        "beta=0.3 method=tpa epsilon=0.3",
        "beta=0.88 method=bracket",
        "beta=0.88 sampler=swendsen-wang"
      })
  @Tag("slow")
  void oneSeedGivesTheSameDigitsOnAnyThreads(String settings) {
    Partita run = Runs.of("model=ising graph=torus:5x5 " + settings);
    assertThat(
            Stream.of(1, 2, 7)
                .map(threads -> Runs.digits(run.set("threads", threads).estimate()))
                .distinct())
        .hasSize(1);
    assertThat(run.seed(2).estimate().lnZ()).isNotEqualTo(run.estimate().lnZ());
  }

  @ParameterizedTest
  @CsvSource({
    "mixing.mode=stated mixing.time=3, ASSUMED",
    "mixing.mode=measured, UNPROVEN",
    "mixing.mode=fixed mixing.sweeps=60, UNPROVEN"
  })
  @Tag("slow")
  void otherMixingModesAnswerUnderTheirOwnLabel(String mixing, Guarantee guarantee) {
    for (String method : List.of("paired-product", "bracket")) {
      Partita run =
          sure(
              "model=ising graph=torus:4x4 beta=0.7 sampler=glauber method="
                  + method
                  + " "
                  + mixing);
      Estimate estimate = run.estimate();
      assertThat(List.of(estimate.guarantee(), estimate.contains(Kaufman.lnZ(4, 0.7))))
          .containsExactly(guarantee, true);
      assertThatThrownBy(run.set("require-proof", true)::estimate)
          .isInstanceOf(RefusalException.class);
    }
  }

  @Test
  @Tag("slow")
  void withoutAProofOnlyTheBracketAnswers() {
    Partita run = sure("model=colorings graph=grid:4x4 states=3 proof.max-work=0");
    Estimate estimate = run.estimate();
    assertThat(
            List.of(
                estimate.guarantee(),
                estimate.approach().lowerEndProven(),
                estimate.contains(Math.log(7812))))
        .containsExactly(Guarantee.UNPROVEN, true, true);
    assertThat(run.set("proof.max-work", "60s").estimate().guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(run.set("beta", 6).set("from-beta", 5).estimate().approach().lowerEndProven())
        .isFalse();
    assertThatThrownBy(
            run.set("require-proof", true).sampler("bounding-chain").method("bracket")::estimate)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("did not coalesce");
    assertThatThrownBy(run.set("method", "paired-product").set("sampler", "glauber")::estimate)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("no mixing bound");
  }

  @Test
  void anImpossibleCountIsZeroOnlyWhenProven() {
    Estimate searched =
        Runs.of("model=colorings graph=complete:4 states=3 proof.max-work=0").estimate();
    assertThat(List.of(searched.lnZLow(), searched.converged()))
        .containsExactly(LogMath.ZERO, false);
    assertThat(searched.warnings()).anyMatch(warning -> warning.contains("none was found"));
    Estimate single = Runs.of("model=colorings graph=complete:2 states=1 beta=2").estimate();
    assertThat(single.lnZ()).isEqualTo(-2);
  }

  @ParameterizedTest
  @CsvSource({
    "MARKOV 1 2 1 1 0 2 0 1e-30, -69.0776",
    "MARKOV 1 2 2 1 0 1 0 2 0 1 2 1 0, -Infinity",
    "MARKOV 1 2 1 1 0 2 0 0, -Infinity",
    "MARKOV 2 2 3 1 2 0 1 6 0 1 2 3 0 4, 2.302585"
  })
  void zerosInANetworkAreConstraints(String text, double lnZ) throws IOException {
    Partita run =
        sure("model=markov-network").set("file", Files.writeString(folder.resolve("x.uai"), text));
    assertThat(run.estimate().lnZ()).isCloseTo(lnZ, within(1e-4));
    Estimate estimate = run.set("proof.max-work", 0).estimate();
    assertThat(lnZ).isBetween(estimate.lnZLow(), estimate.lnZHigh());
    assertThat(run.exact().lnZ()).isCloseTo(lnZ, within(1e-4));
    assertThat(estimate.lnZ()).isCloseTo(lnZ, within(0.4));
  }

  @Test
  void roundingIsRefusedOrOwnedUpTo() {
    // On a path, each small weight is lost when it is added to the huge one.
    int edges = 600;
    double[] weights =
        IntStream.range(0, edges).mapToDouble(e -> e == 0 ? -9e12 : 0.0009).toArray();
    Graph path =
        Graph.of(
            edges + 1,
            IntStream.range(0, edges).toArray(),
            IntStream.rangeClosed(1, edges).toArray(),
            weights);
    Partita run = Runs.of("beta=1").model(Models.ising(path));
    for (ThrowingCallable spoilt :
        List.<ThrowingCallable>of(
            run.sampler("glauber")::estimate,
            run.sampler("glauber").set("time-limit", "1h")::estimate,
            () -> run.sample(1, state -> {}))) {
      assertThatThrownBy(spoilt)
          .isInstanceOf(RefusalException.class)
          .hasMessageContaining("rounding");
    }
    Estimate exact = run.exact();
    assertThat(9e12 + (Math.log(2) + (edges - 1) * Math.log1p(Math.exp(-0.0009))))
        .isBetween(exact.lnZLow(), exact.lnZHigh());
    assertThat(exact.warnings()).anyMatch(warning -> warning.contains("rounding may have moved"));
  }

  @Test
  void autoChoosesByCountedWork() {
    assertThat(
            Runs.of("model=ising graph=torus:4x4 beta=0.3 parameters=tuned")
                .estimate()
                .approach()
                .method())
        .isEqualTo("paired-product");
    assertThat(
            Runs.of("model=ising graph=torus:4x4 beta=0.3 time-limit=1h parameters=tuned")
                .estimate()
                .approach()
                .method())
        .isEqualTo("bracket");
    Approach critical = Runs.of("model=ising graph=torus:32x32 beta=0.88").plan().approach();
    assertThat(List.of(critical.method(), critical.sampler(), critical.guarantee()))
        .containsExactly("bracket", "random-cluster", Guarantee.PROVEN);
  }

  @Test
  @Tag("slow")
  void aDrawsOnlyBracketNeedsFiftyTimesFewerCallsThanThePaper() {
    Partita run =
        Runs.of(
            "model=ising graph=torus:8x8 beta=0.88 confidence=0.74 sampler=random-cluster report=unused");
    long bracket = run.set("bracket.draws-only", true).estimate().cost().oracleCalls();
    Parameters paper =
        run.set("method", "paired-product")
            .set("parameters", "paper")
            .plan()
            .approach()
            .parameters()
            .orElseThrow();
    assertThat(50.0 * bracket)
        .isLessThan(
            paper.m()
                * (Kaufman.lnZ(8, 0) - Kaufman.lnZ(8, 0.88))
                * (double) (paper.r() + paper.d()));
  }

  /**
   * Eight runs give about 1600 deviations, in units of their own standard errors. Those come from
   * about 40 groups, so by Student's law the worst passes 6 with chance 0.001. Their root mean
   * square, worth about 100 independent ones, leaves its range with about the same chance.
   */
  @ParameterizedTest
  @CsvSource({"16, 1.2, bracket", "6, 0.4, paired-product"})
  @Tag("slow")
  void theCurveAgreesWithKaufmansFormula(int side, double target, String method) {
    Partita run =
        Runs.of("model=ising graph=torus:" + side + "x" + side + " method=" + method)
            .beta(target)
            .fullCurve();
    List<List<CurvePoint>> curves =
        IntStream.rangeClosed(1, 8)
            .mapToObj(seed -> run.seed(seed).estimate().trace().curve())
            .toList();
    for (List<CurvePoint> curve : curves) {
      assertThat(curve).hasSizeGreaterThan(20);
      assertThat(List.of(curve.get(0).beta(), curve.get(curve.size() - 1).beta()))
          .containsExactly(0.0, target);
      assertThat(deviations(curve, side, 1).max().orElseThrow()).isLessThan(6);
      assertThat(deviations(curve, side, 1.05).max().orElseThrow()).isGreaterThan(6);
    }
    double meanSquare =
        curves.stream()
            .flatMapToDouble(curve -> deviations(curve, side, 1))
            .map(z -> z * z)
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isBetween(0.75, 1.3);
  }

  private static DoubleStream deviations(List<CurvePoint> curve, int side, double stretch) {
    double h = 1e-3;
    return curve.stream()
        .filter(point -> point.beta() > h)
        .flatMapToDouble(
            point -> {
              double beta = point.beta() * stretch;
              double[] z =
                  DoubleStream.of(beta - h, beta, beta + h)
                      .map(b -> Kaufman.lnZ(side, b))
                      .toArray();
              double energy = (z[0] - z[2]) / (2 * h);
              double[] exact = {
                z[1], energy, beta * beta * (z[0] - 2 * z[1] + z[2]) / (h * h), z[1] + beta * energy
              };
              List<CurvePoint.Value> values =
                  List.of(point.lnZ(), point.energy(), point.heatCapacity(), point.entropy());
              return IntStream.range(0, 4)
                  .mapToDouble(
                      i -> Math.abs(values.get(i).mean() - exact[i]) / values.get(i).error());
            });
  }

  @Test
  void kaufmansFormulaAgreesWithTheExactSolver() {
    for (double beta : new double[] {0.2, 0.88, 1.5}) {
      assertThat(Runs.of("model=ising graph=torus:6x6").beta(beta).exact().lnZ())
          .isCloseTo(Kaufman.lnZ(6, beta), within(1e-9));
    }
  }
}
