package org.partita;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Estimate;
import org.partita.api.Listener;
import org.partita.api.Progress;

/**
 * Seeded runs against the exact solver. Each test is a one-sided binomial test of the stated
 * confidence, at level 0.001.
 */
class CoverageTest {
  private static final double CONFIDENCE = 0.8;

  private static double pValue(Partita run, int runs, IntFunction<Listener> listeners) {
    double truth = run.exact().lnZ();
    List<Estimate> estimates =
        IntStream.range(0, runs)
            .parallel()
            .mapToObj(
                seed ->
                    run.set("confidence", CONFIDENCE)
                        .set("threads", 1)
                        .listener(listeners.apply(seed))
                        .seed(seed)
                        .estimate())
            .toList();
    int misses = (int) estimates.stream().filter(estimate -> !estimate.contains(truth)).count();
    return 1 - new BinomialDistribution(runs, 1 - CONFIDENCE).cumulativeProbability(misses - 1);
  }

  /**
   * Stops after a number of merged tasks that depends on the seed, or as soon as the interval
   * misses a value, the worst that a user could do.
   */
  private static final class Impatient implements Listener {
    private final double value;
    private int left;

    Impatient(int tasks, double value) {
      this.left = tasks;
      this.value = value;
    }

    @Override
    public void onProgress(Progress progress) {
      left = progress.lnZLow() > value || progress.lnZHigh() < value ? 0 : left - 1;
    }

    @Override
    public boolean wantsStop() {
      return left <= 0;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising graph=torus:3x3 beta=0.4 method=paired-product",
        "model=independent-sets graph=cycle:5 method=paired-product parameters=paper epsilon=1",
        "model=ising graph=cycle:5 beta=-0.6 field=0.3 method=tpa"
      })
  @Tag("slow")
  void thePapersMethodsCover(String settings) {
    assertThat(
            pValue(
                Runs.of("epsilon=0.3 require-proof=true " + settings), 200, seed -> progress -> {}))
        .isGreaterThan(0.001);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising graph=torus:3x3 beta=0.9",
        "model=matchings graph=grid:3x3",
        "model=colorings graph=cycle:5 states=5"
      })
  @Tag("slow")
  void theBracketCoversWhetherItEndsOrIsStopped(String settings) {
    Partita run = Runs.of("method=bracket epsilon=0.2 require-proof=true " + settings);
    double truth = run.exact().lnZ();
    assertThat(pValue(run, 400, seed -> progress -> {})).isGreaterThan(0.001);
    assertThat(
            pValue(
                run.set("require-proof", false), 400, seed -> new Impatient(1 + seed % 16, truth)))
        .isGreaterThan(0.001);
  }

  @Test
  @Tag("slow")
  void theTestCatchesChainsThatAreTooShort() {
    assertThat(
            pValue(
                Runs.of(
                    "model=ising graph=torus:3x3 beta=0.7 method=paired-product sampler=metropolis epsilon=0.3 mixing.mode=fixed mixing.sweeps=1 report=unused"),
                20,
                seed -> progress -> {}))
        .isLessThan(0.001);
  }
}
