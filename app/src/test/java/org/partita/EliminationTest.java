package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.CurvePoint;
import org.partita.api.Description;
import org.partita.api.EnergyRange;
import org.partita.api.Estimate;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Guarantee;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.Progress;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.models.Models;

/**
 * The methods that rest on variable elimination. Each sampled interval misses with chance 1e-4 at
 * most.
 */
class EliminationTest {
  /**
   * With the bound just beyond the wanted upper end, a stake that ignores how near it is loses for
   * ever.
   */
  @Test
  void drawsFinishWhenTheBoundIsAlmostGoodEnough() {
    Partita run =
        Runs.of(
            "model=ising graph=complete:4 beta=-0.5 method=mini-bucket mini-bucket.max-entries=4 epsilon=0.02 confidence=0.5 proof.max-work=1s");
    assertThat(IntStream.range(0, 40).mapToObj(seed -> run.seed(seed).answer().estimate()))
        .allMatch(estimate -> estimate.converged() && estimate.cost().siteUpdates() < 1e6);
  }

  private static final String COLOURINGS =
      "model=colorings graph=grid:5x5 states=3 confidence=0.9999 epsilon=0.2 ";
  private static final String SPLIT = COLOURINGS + "method=mini-bucket mini-bucket.max-entries=27 ";
  private static final double LN_COLOURINGS = Math.log(580_986);

  @TempDir Path folder;

  private static void assertProven(Answer answer, double truth) {
    Estimate estimate = answer.estimate();
    assertThat(
            List.of(
                estimate.guarantee(), estimate.converged(), estimate.approach().lowerEndProven()))
        .containsExactly(Guarantee.PROVEN, true, true);
    assertThat(List.of(answer.provenLow(), answer.provenHigh()))
        .containsExactly(estimate.lnZLow(), estimate.lnZHigh());
    assertThat(truth).isBetween(estimate.lnZLow(), estimate.lnZHigh());
  }

  @Test
  void autoIsExactWhereThatIsCheapAndStillReportsAsAnEstimate() {
    List<Progress> heard = new ArrayList<>();
    Estimate estimate = Runs.of(COLOURINGS).listener(heard::add).estimate();
    assertThat(
            List.of(
                estimate.guarantee(),
                estimate.approach().method(),
                estimate.question().epsilon(),
                estimate.question().confidence()))
        .containsExactly(Guarantee.EXACT, "exact", 0.2, 0.9999);
    assertThat(LN_COLOURINGS)
        .isStrictlyBetween(estimate.lnZLow(), estimate.lnZHigh())
        .isCloseTo(estimate.lnZ(), within(1e-12));
    assertThat(heard.get(heard.size() - 1).lnZHigh()).isEqualTo(estimate.lnZHigh());
    assertThat(Runs.of(COLOURINGS).plan().approach().method()).isEqualTo("exact");
  }

  @Test
  void anExactAnswerHasACurveUnlessTheCallAsksForNone() {
    Partita run = Runs.of("model=ising graph=torus:5x5 beta=1.2");
    assertThat(run.answer().estimate().trace().curve()).isEmpty();
    List<CurvePoint> curve = run.estimate().trace().curve();
    assertThat(List.of(curve.get(0).beta(), curve.get(curve.size() - 1).beta()))
        .containsExactly(0.0, 1.2);
    assertThat(curve.subList(1, curve.size()))
        .hasSizeGreaterThan(20)
        .allSatisfy(
            point -> {
              double h = 3e-4;
              double[] z =
                  DoubleStream.of(-h, 0, h)
                      .map(step -> Kaufman.lnZ(5, point.beta() + step))
                      .toArray();
              assertThat(point.lnZ().mean()).isCloseTo(z[1], within(1e-9));
              assertThat(point.energy().mean())
                  .isCloseTo((z[0] - z[2]) / (2 * h), withinPercentage(0.01));
              assertThat(point.heatCapacity().mean())
                  .isCloseTo(
                      Math.pow(point.beta() / h, 2) * (z[0] - 2 * z[1] + z[2]),
                      withinPercentage(0.1));
            });
  }

  @Test
  void theCurveCountsInTheCostOfAnExactAnswer() {
    Partita run = Runs.of("model=ising graph=grid:18x18 beta=0.3 epsilon=0.5");
    assertThat(run.answer().estimate().guarantee()).isEqualTo(Guarantee.EXACT);
    Estimate sampled = run.estimate();
    assertThat(sampled.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(sampled.trace().curve()).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sampler=glauber",
        "parameters=tuned",
        "d=64",
        "bracket.group-size=8",
        "mixing.max-sweeps=1000",
        "proof.max-work=0"
      })
  void aSettingForSamplingKeepsTheRunSampling(String setting) {
    Estimate estimate =
        Runs.of("model=ising graph=torus:4x4 beta=0.3 epsilon=0.5 " + setting).estimate();
    assertThat(estimate.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(estimate.cost().oracleCalls()).isPositive();
  }

  @Test
  void splitTablesProveBothEndsWithTheSameDigitsOnAnyThreads() {
    Answer answer = Runs.of(SPLIT).answer();
    assertProven(answer, LN_COLOURINGS);
    assertThat(answer.estimate().cost().siteUpdates()).isPositive();
    assertThat(Runs.digits(Runs.of(SPLIT).threads(1).estimate()))
        .isEqualTo(Runs.digits(answer.estimate()));
    assertThat(Runs.of(SPLIT).plan().approach().guarantee()).isEqualTo(Guarantee.PROVEN);
  }

  /**
   * A hub that prefers one value alone, and whose many leaves together prefer the other. Chains
   * never cross.
   */
  private static Model hiddenMode() {
    int leaves = 24;
    List<Factor> factors =
        new ArrayList<>(List.of(new Factor(new int[] {0}, new double[] {0, 40})));
    for (int leaf = 1; leaf <= leaves; leaf++) {
      factors.add(new Factor(new int[] {0, leaf}, new double[] {0, 0, 30, -2.7}));
      factors.add(new Factor(new int[] {leaf, leaf % leaves + 1}, new double[] {0, 0.1, 0.1, 0}));
    }
    return Models.network(IntStream.generate(() -> 2).limit(leaves + 1).toArray(), factors);
  }

  @Test
  void aModeThatChainsMissIsFound() {
    Partita run =
        Runs.of("confidence=0.9999 method=bracket mini-bucket.max-entries=8").model(hiddenMode());
    double truth = run.exact().lnZ();
    assertProven(run.answer(), truth);
    Answer chainsAlone = run.sampler("glauber").answer();
    assertThat(chainsAlone.estimate().guarantee()).isEqualTo(Guarantee.UNPROVEN);
    assertThat(chainsAlone.estimate().lnZHigh()).isLessThan(truth - 1);
    assertThat(truth).isBetween(chainsAlone.provenLow(), chainsAlone.provenHigh());
    assertThat(chainsAlone.provenHigh()).isFinite();
  }

  @Test
  void theBracketStillGivesACurveWhenTablesGaveTheAnswer() {
    Partita run = Runs.of(COLOURINGS + "method=bracket mini-bucket.max-entries=27");
    Estimate withCurve = run.estimate();
    assertThat(withCurve.trace().curve()).hasSizeGreaterThan(10);
    assertThat(withCurve.lnZ()).isEqualTo(run.answer().estimate().lnZ());
  }

  @Test
  @Tag("slow")
  void aProofOutOfReachLeavesUnprovenEndsInsideProvenOnes() {
    String settings =
        "model=colorings graph=torus:12x12 states=4 epsilon=0.5 mini-bucket.max-entries=4 proof.max-work=0.5s ";
    Answer answer = Runs.of(settings).answer();
    Estimate estimate = answer.estimate();
    assertThat(List.of(estimate.guarantee(), estimate.converged(), estimate.lnZLow()))
        .containsExactly(Guarantee.UNPROVEN, true, answer.provenLow());
    assertThat(answer.provenHigh()).isBetween(estimate.lnZHigh() + 1, 144 * Math.log(4) - 10);
    assertThat(
            Runs.cli("estimate --seed 1 --set " + settings.strip().replace(" ", " --set ")).out())
        .contains("UNPROVEN upper end", "with no assumption; those ends are");

    Answer required = Runs.of(settings + "require-proof=true").answer();
    assertThat(List.of(required.estimate().guarantee(), required.estimate().lnZHigh()))
        .containsExactly(Guarantee.PROVEN, required.provenHigh());
  }

  @Test
  @Tag("slow")
  void aRunOnTablesResumesFromAnyPrefix() throws IOException {
    Partita run =
        Runs.of(COLOURINGS + "method=bracket mini-bucket.max-entries=27").set("checkpoint", folder);
    List<Double> digits = Runs.digits(run.estimate());
    Path journal = folder.resolve("journal");
    byte[] whole = Files.readAllBytes(journal);
    for (int length : new Random(1).ints(8, 0, whole.length / 3).toArray()) {
      Files.write(journal, Arrays.copyOf(whole, length));
      assertThat(Runs.digits(run.estimate())).isEqualTo(digits);
      assertThat(journal).hasBinaryContent(whole);
    }
    assertProven(run.epsilon(0.05).answer(), LN_COLOURINGS);
  }

  @Test
  void anExactAnswerIsKeptInACheckpoint() {
    String run = "estimate --json --model ising --graph torus:4x4 --beta 0.3 --checkpoint";
    Config first = Runs.cli(run, folder).json();
    assertThat(first.getString("guarantee")).isEqualTo("exact");
    assertThat(folder.resolve("journal")).content().contains("exact+sum");
    assertThat(Runs.cli(run, folder).json().withoutPath("seconds"))
        .isEqualTo(first.withoutPath("seconds"));
  }

  private Partita network() throws IOException {
    return Runs.of("model=markov-network confidence=0.9999 epsilon=1")
        .file(
            Files.writeString(
                folder.resolve("x.uai"),
                "MARKOV 3 2 3 2 3 2 0 1 2 1 2 2 0 2 6 0 9 1 20 1 0 6 30 1 0 1 2 25 4 1 40 0 1"));
  }

  @Test
  @Tag("slow")
  void theSamplerMakesThePairedProductProvenOnANetwork() throws IOException {
    Partita run = network().method("paired-product");
    assertThat(run.plan().approach().sampler()).isEqualTo("elimination");
    assertProven(run.sampler("elimination").answer(), run.exact().lnZ());
  }

  /** Five standard errors on each of a dozen states: a false-alarm rate below 1e-5. */
  @ParameterizedTest
  @ValueSource(ints = {2, 1000})
  void samplesOfANetworkWithZerosAreProvenAndExact(int maxEntries) throws IOException {
    Partita run = network().set("samplers.elimination.max-entries", maxEntries);
    int samples = 40_000;
    double[] counts = new double[12];
    assertThat(
            run.sample(samples, state -> counts[state[0] * 6 + state[1] * 2 + state[2]]++)
                .guarantee())
        .isEqualTo(Guarantee.PROVEN);
    double[] weights =
        IntStream.range(0, 12)
            .mapToDouble(
                i ->
                    new int[] {0, 9, 1, 20, 1, 0}[i / 2]
                        * new int[] {30, 1, 0, 1, 2, 25}[i % 6]
                        * new int[] {1, 40, 0, 1}[i / 6 * 2 + i % 2])
            .toArray();
    for (int i = 0; i < 12; i++) {
      double expected = samples * weights[i] / Arrays.stream(weights).sum();
      assertThat(counts[i]).isCloseTo(expected, within(5 * Math.sqrt(expected)));
    }
  }

  @Test
  void tablesAnswerWhatChainsCannotSample() throws IOException {
    Partita run = network().beta(-1);
    assertThat(run.estimate().lnZ()).isCloseTo(run.exact().lnZ(), within(1e-12));
    assertProven(
        run.method("bracket").set("mini-bucket.max-entries", 2).answer(), run.exact().lnZ());
    assertThat(network().set("from-beta", 0.5).estimate().guarantee()).isEqualTo(Guarantee.EXACT);
    assertThatThrownBy(network().set("from-beta", 0.5).method("mini-bucket")::estimate)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("not a ratio");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "exact", "bracket", "mini-bucket"})
  void anImpossibleCountIsProvenToBeZero(String method) {
    Answer answer = Runs.of("model=colorings graph=complete:4 states=3").method(method).answer();
    assertThat(List.of(answer.provenHigh(), answer.estimate().converged()))
        .containsExactly(LogMath.ZERO, true);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method=paired-product mixing.mode=fixed mixing.sweeps=9",
        "method=tpa mixing.mode=stated mixing.time=3",
        "from-beta=0.5 sampler=eager-metropolis",
        "beta=-2 sampler=eager-metropolis"
      })
  void everyAnswerHasAFiniteProvenUpperEnd(String settings) {
    Partita run = Runs.of("model=ising graph=petersen beta=0.9 field=-0.3 epsilon=0.5 " + settings);
    Answer answer = run.answer();
    assertThat(answer.provenHigh())
        .isFinite()
        .isGreaterThanOrEqualTo(Math.max(answer.estimate().lnZHigh(), run.exact().lnZ()));
  }

  @Test
  void aModelThatIsTooWideIsRefusedByTheExactSolver() {
    assertThatThrownBy(Runs.of("model=ising graph=complete:60 beta=1")::exact)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("too wide")
        .hasMessageMatching(".* has width 59, and a width of about 2\\d would do.*");
  }

  @Test
  @Tag("slow")
  void aStoppedRunStartsNoRoundForItsCurve() throws IOException {
    AtomicLong reports = new AtomicLong();
    Runs.of(COLOURINGS + "method=bracket mini-bucket.max-entries=27")
        .epsilon(1e-6)
        .set("checkpoint", folder)
        .listener(
            new Listener() {
              @Override
              public void onProgress(Progress progress) {
                reports.incrementAndGet();
              }

              @Override
              public boolean wantsStop() {
                return reports.get() > 25;
              }
            })
        .estimate();
    assertThat(folder.resolve("journal")).content().contains("PROOF").doesNotContain("CURVE");
  }

  /** A plug-in with two bits, which truly says that its energies are whole numbers from 0 up. */
  private record Bits(List<Factor> factors) implements FactorGraph {
    @Override
    public Description description() {
      return new Description("bits", 2, 0, "H", "", List.of());
    }

    @Override
    public int states(int site) {
      return 2;
    }

    @Override
    public EnergyRange energyRange() {
      return new EnergyRange(0, 4, 1, false, false);
    }
  }

  @Test
  void anInfiniteBetaCountsOnlyTheStatesOfEnergyZero() {
    Partita run = Runs.of("beta=inf confidence=0.9999");
    Factor first = new Factor(new int[] {0}, new double[] {1, 2});
    assertThat(run.model(new Bits(List.of(first))).exact().lnZ()).isEqualTo(LogMath.ZERO);

    // The first bit costs 0 or 1 in all, though no state is best in both tables.
    Partita frustrated =
        run.model(new Bits(List.of(first, new Factor(new int[] {0}, new double[] {0, -2}))));
    assertThatThrownBy(frustrated::exact)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("add up to 0");
    Estimate sampled = frustrated.estimate();
    assertThat(Math.log(2)).isBetween(sampled.lnZLow(), sampled.lnZHigh());
  }
}
