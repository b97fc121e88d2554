package org.partita.estimator.internal.confidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.partita.api.Interval;

class BoundedMeansTest {
  private static final BoundedMeans.Aim AIM =
      new BoundedMeans.Aim(k -> 0.05, Double.POSITIVE_INFINITY, 1);

  private static PairSums batch(double[] weights, double[] values) {
    PairSums.Builder sums = new PairSums.Builder(1, true, 0);
    for (int i = 0; i < weights.length; i++) {
      sums.add(weights[i], new double[] {values[i]}, 1);
    }
    return sums.build(weights.length);
  }

  private static PairSums coins(Random random, int count, double chance) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return batch(ones, random.doubles(count).map(u -> u < chance ? 1 : 0).toArray());
  }

  /** The first stake is known: one pair of variance 1/4 is imagined. */
  @Test
  void theTrueCapitalHasReachedTheThresholdAtEachEnd() {
    double stake = 0.05 / (0.05 + 0.25 + 0.05 * 0.05);
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      double[] weights = random.doubles(3000).toArray();
      double power = Math.exp(random.nextDouble(-1, 1));
      double[] values = random.doubles(3000).map(u -> Math.pow(u, power)).toArray();
      BoundedMeans means = new BoundedMeans(1, 7, 0.1);
      means.add(batch(weights, values), 0, AIM);
      Interval ends = means.ends(0);
      DoubleBinaryOperator logCapital =
          (trial, sign) ->
              IntStream.range(0, 3000)
                  .mapToDouble(i -> Math.log1p(sign * stake * weights[i] * (values[i] - trial)))
                  .sum();
      double threshold = Math.log(2 * 7 / (0.9 * 0.1));
      assertThat(logCapital.applyAsDouble(ends.low(), 1)).isBetween(threshold, 1.2 * threshold);
      assertThat(logCapital.applyAsDouble(ends.high(), -1)).isBetween(threshold, 1.2 * threshold);
    }
  }

  @Test
  void aBiasMovesBothEndsOutwards() {
    BoundedMeans plain = new BoundedMeans(1, 1, 0.1);
    BoundedMeans biased = new BoundedMeans(1, 1, 0.1);
    PairSums batch = coins(new Random(1), 2000, 0.4);
    plain.add(batch, 0, AIM);
    biased.add(batch, 0.01, AIM);
    assertThat(biased.ends(0).low()).isCloseTo(plain.ends(0).low() - 0.01, within(1e-12));
    assertThat(biased.ends(0).high()).isCloseTo(plain.ends(0).high() + 0.01, within(1e-12));
    assertThat(biased.pairsNeeded(0, 0.01, 1)).isInfinite();
  }

  @Test
  void aRestartKeepsTheEndsAndRaisesTheThreshold() {
    BoundedMeans means = new BoundedMeans(1, 1, 0.1);
    means.add(coins(new Random(1), 2000, 0.4), 0, AIM);
    Interval before = means.ends(0);
    double threshold = means.logThreshold();
    means.restart();
    means.add(coins(new Random(2), 200, 0.4), 0, AIM);
    assertThat(means.ends(0)).isEqualTo(before);
    assertThat(means.logThreshold()).isCloseTo(threshold + Math.log(10), within(1e-12));
  }

  @Test
  void pairsOfNoWeightProveNothing() {
    BoundedMeans means = new BoundedMeans(1, 1, 0.1);
    means.add(new PairSums.Builder(1, false, 0).build(1e6), 0, AIM);
    assertThat(means.ends(0)).isEqualTo(new Interval(0, 1));
  }

  @Test
  void theForecastIsNearWhatIsNeeded() {
    BoundedMeans means = new BoundedMeans(1, 100, 0.05);
    double forecast = means.pairsForecast(0.05, 0.21, 1, 1);
    Random random = new Random(1);
    int pairs = 0;
    for (; means.pairsNeeded(0, 0.05, 1) > 0; pairs += 50) {
      means.add(coins(random, 50, 0.3), 0, AIM);
    }
    assertThat((double) pairs).isBetween(forecast / 1.5, forecast * 1.5);
    assertThat(means.ends(0).width()).isLessThanOrEqualTo(0.1);
  }

  @Test
  void theJackknifeOfAMeanIsItsStandardError() {
    PairSums sums = coins(new Random(1), PairSums.GROUPS, 0.5);
    assertThat(sums.stdError(means -> 3 * means[0])).isCloseTo(3 * sums.stdError(0), within(1e-12));
  }
}
