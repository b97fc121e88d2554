package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.BadInputException;
import org.partita.api.Estimate;
import org.partita.api.Factor;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.Progress;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.models.Models;

/**
 * Inputs whose magnitudes defeat plain doubles. Each sampled interval misses with chance 1e-4 at
 * most.
 */
class ExtremeMagnitudesTest {
  @TempDir Path folder;

  private Partita run(String settings, String key, String lines) throws IOException {
    return Runs.of("confidence=0.9999 " + settings)
        .set(key, Files.writeString(folder.resolve("input"), lines.replace(';', '\n')));
  }

  @Test
  void aRefusalStatesASingleEnergyOnce() throws IOException {
    assertThatThrownBy(run("model=spectrum beta=-inf", "file", "energy,count;2,3")::estimate)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("every state has energy 2.");
  }

  private static void assertEveryMethodGives(Partita run, double lnZ) {
    Estimate exact = run.exact();
    assertThat(exact.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(exact.lnZ()).isCloseTo(lnZ, within(1e-9 + 2 * Math.ulp(lnZ)));
    for (String method : List.of("auto", "exact", "bracket", "paired-product", "tpa")) {
      Estimate estimate = run.method(method).epsilon(0.3).estimate();
      assertThat(lnZ).as(method).isBetween(estimate.lnZLow(), estimate.lnZHigh());
      assertThat(estimate.converged()).as(method).isTrue();
    }
  }

  @Test
  @Tag("slow")
  void longPassesDoNotRoundTheLowerEndUpwards() throws IOException {
    // The least energy lies far above the floor, so each step adds a huge term to the log weight.
    Partita run =
        run(
            "model=ising beta=1 epsilon=1e-6 method=bracket sampler=cftp time-limit=1h",
            "graph",
            "p edge 4 5;e 1 2 1400000000000;e 1 1 1900000000000;e 2 2 -1900000000000;e 3 3 2;e 4 4 2");
    double truth = 5e11 + 2 * Math.log1p(Math.exp(-2));
    AtomicLong tasks = new AtomicLong();
    Estimate estimate =
        run.listener(
                new Listener() {
                  @Override
                  public void onProgress(Progress progress) {
                    tasks.incrementAndGet();
                  }

                  @Override
                  public boolean wantsStop() {
                    return tasks.get() >= 14;
                  }
                })
            .estimate();
    assertThat(truth).isBetween(estimate.lnZLow(), estimate.lnZHigh());
    assertThat(estimate.cost().siteUpdates()).isGreaterThan(10_000_000);
  }

  @Test
  void aHugeLogCountCancelsInARatio() throws IOException {
    assertEveryMethodGives(
        run("model=spectrum beta=2 from-beta=0", "file", "energy,logcount;0,3e17;1,3e17;1,3e17"),
        Math.log((1 + 2 * Math.exp(-2)) / 3));
  }

  @Test
  void aHugeOffsetCostsNoDigits() throws IOException {
    assertEveryMethodGives(
        run("model=spectrum beta=1", "file", "energy,count;2e12,1;2000000000001,3"),
        -2e12 + Math.log1p(3 * Math.exp(-1)));
    assertEveryMethodGives(
        Runs.of("beta=1 confidence=0.9999")
            .model(
                Models.network(
                    new int[] {3},
                    List.of(new Factor(new int[] {0}, new double[] {1e12, 1e12 + 1, 1e12 + 1})))),
        -1e12 + Math.log1p(2 * Math.exp(-1)));
  }

  @Test
  void tablesThatCancelLeaveTheirDifference() {
    Model model =
        Models.network(
            new int[] {2},
            List.of(
                new Factor(new int[] {0}, new double[] {1e17, 3}),
                new Factor(new int[] {0}, new double[] {-1e17, 0})));
    assertEveryMethodGives(
        Runs.of("beta=1 confidence=0.9999").model(model), Math.log1p(Math.exp(-3)));
  }

  @Test
  void aValueThatCancellationHasEatenIsNotCalledExact() throws IOException {
    Estimate estimate =
        run("model=spectrum beta=1", "file", "energy,logcount;1e17,1e17;0,0;1,0").exact();
    assertThat(estimate.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(Math.log(2 + Math.exp(-1))).isBetween(estimate.lnZLow(), estimate.lnZHigh());
  }

  @Test
  void opposedZerosDoNotVanishAtAHugeBeta() throws IOException {
    Partita run =
        run("model=markov-network beta=1e18", "file", "MARKOV 1 2 2 1 0 1 0 2 3 0 2 0 0.25");
    assertThat(List.of(run.exact().lnZ(), run.estimate().lnZHigh())).containsOnly(LogMath.ZERO);
    assertThat(run.method("bracket").estimate().lnZHigh()).isEqualTo(LogMath.ZERO);
  }

  @Test
  void aFloorThatIsZeroOnPaperIsZero() throws IOException {
    Partita run =
        run(
            "model=potts states=3 convention=physics beta=inf",
            "graph",
            "p edge 3 3;e 1 2 -0.1;e 2 3 -0.2;e 1 3 -0.3");
    assertThat(run.exact().lnZ()).isCloseTo(Math.log(6), within(1e-12));
    assertThat(run.estimate().lnZ()).isCloseTo(Math.log(6), within(0.1));
  }

  @Test
  void oneColourCannotColourAnEdge() {
    Partita run = Runs.of("model=colorings states=1 graph=complete:2");
    for (Estimate estimate :
        List.of(run.exact(), run.estimate(), run.method("bracket").estimate())) {
      assertThat(List.of(estimate.lnZHigh(), estimate.guarantee()))
          .containsExactly(LogMath.ZERO, Guarantee.EXACT);
    }
  }

  @Test
  void tenMillionVerticesGetTheirCountOrAMessage() {
    Partita run =
        Runs.of("")
            .model(Models.independentSets(Graph.of(10_500_000, new int[] {0}, new int[] {1})));
    assertThat(run.answer().estimate().lnZ())
        .isCloseTo(10_499_998 * Math.log(2) + Math.log(3), within(1e-8));
    assertThatThrownBy(run.method("bracket").sampler("cftp")::estimate)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("rounding");
  }

  @Test
  void aConstantThatRoundsAwayBesideTinyTermsIsCounted() {
    List<Factor> factors =
        Stream.concat(
                DoubleStream.of(1e4, 7e-13, -1e4)
                    .mapToObj(constant -> new Factor(new int[0], new double[] {constant})),
                Stream.of(new Factor(new int[] {0}, new double[] {0, 5e-13})))
            .toList();
    Estimate estimate =
        Runs.of("beta=1e12 confidence=0.9999")
            .model(Models.network(new int[] {2}, factors))
            .estimate();
    assertThat(Math.log1p(Math.exp(-0.5)) - 0.7).isBetween(estimate.lnZLow(), estimate.lnZHigh());
  }

  @Test
  void aCheckpointTellsModelsApartThatDifferOnlyBeyondAHugeOffset() throws IOException {
    String settings = "model=spectrum beta=10 method=bracket checkpoint=" + folder.resolve("saved");
    run(settings, "file", "energy,count;1e12,1;1000000000000.2,100").estimate();
    assertThatThrownBy(run(settings, "file", "energy,count;1e12,1;1000000000000.05,100")::estimate)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("last digits");
  }

  @Test
  void samplesBeforeAnExactSamplersCapAreCalledBiased() {
    Runs.Output output =
        Runs.cli(
            "sample --model ising --graph cycle:5 --beta 0.45 --sampler cftp --samples 100000 --seed 1 --set mixing.max-sweeps=8");
    assertThat(output.status()).isEqualTo(3);
    assertThat(output.err())
        .contains("Discard the " + (output.out().lines().count() - 1) + " samples already written");
  }

  @ParameterizedTest
  @CsvSource({
    "1e306, MARKOV 1 2 1 1 0 2 1e-300 1e-300",
    "0.99e308, MARKOV 1 2 2 1 0 1 0 2 1 0.3 2 0.1 0.3",
    "0.99e308, MARKOV 2 2 2 4 1 0 1 0 1 1 1 1 2 1 0.3 2 0.3 1 2 1 0.3 2 0.3 1"
  })
  void anOverflowDoesNotPassForZero(String beta, String network) throws IOException {
    Partita run = run("model=markov-network beta=" + beta, "file", network);
    for (String method : List.of("auto", "exact", "mini-bucket")) {
      assertThatThrownBy(run.method(method)::answer)
          .as(method)
          .isInstanceOf(RefusalException.class);
    }
  }
}
