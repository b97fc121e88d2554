package org.partita.samplers.internal.singlesite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.samplers.internal.support.RandomWords;

/**
 * The six tests of a frequency, each at 5.5 standard deviations, have a false-alarm rate below
 * 1e-6.
 */
class RandomDecisionsTest {
  @Test
  void theInlinedGeneratorsEqualTheLibrarys() {
    RandomWords inlined = new RandomWords(9, RandomSource.SPLIT_MIX_64.create(1L));
    UniformRandomProvider seeds = RandomSource.SPLIT_MIX_64.create(1L);
    List<UniformRandomProvider> library =
        Stream.<UniformRandomProvider>generate(
                () ->
                    RandomSource.XO_RO_SHI_RO_128_PP.create(
                        new long[] {seeds.nextLong(), seeds.nextLong()}))
            .limit(9)
            .toList();
    long[] words = new long[9];
    for (int round = 0; round < 100; round++) {
      inlined.fill(words, words.length);
      assertThat(words)
          .containsExactly(library.stream().mapToLong(UniformRandomProvider::nextLong).toArray());
    }
  }

  /**
   * Twelve digits alone would turn 1e-5 into 0 and 3.5e-4 into 2.4e-4, far outside these limits.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-5, 3.5e-4, 0.3, 0.99999, 1})
  void aProbabilityIsMetBeyondItsDigits(double probability) {
    BernoulliBits bernoulli =
        new BernoulliBits(BernoulliBits.BLOCK, RandomSource.XO_RO_SHI_RO_128_PP.create(2L));
    BernoulliBits.Probabilities[] probabilities = {new BernoulliBits.Probabilities()};
    probabilities[0].set(new double[] {probability}, 1);
    long[][] outcomes = new long[1][BernoulliBits.BLOCK];
    int rounds = 5000;
    double count = 0;
    for (int round = 0; round < rounds; round++) {
      bernoulli.draw(probabilities, 1, outcomes, BernoulliBits.BLOCK);
      count += Arrays.stream(outcomes[0]).mapToInt(Long::bitCount).sum();
    }
    double draws = 64.0 * BernoulliBits.BLOCK * rounds;
    assertThat(count)
        .isCloseTo(
            draws * probability, within(5.5 * Math.sqrt(draws * probability * (1 - probability))));
  }

  @Test
  void theFastExponentialIsAsGoodAsTheLibrarys() {
    assertThat(
            RandomSource.SPLIT_MIX_64
                .create(3L)
                .doubles(100_000, 0, 40)
                .map(x -> Math.abs(FastExp.ofMinus(x) / Math.exp(-x) - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-15);
    assertThat(DoubleStream.of(0, 41, Double.POSITIVE_INFINITY).map(FastExp::ofMinus))
        .containsExactly(1.0, 0.0, 0.0);
  }

  @ParameterizedTest
  @EnumSource(UpdateRule.class)
  void theLazyAcceptanceEqualsTheFormula(UpdateRule rule) {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(4L);
    DoubleStream betaDeltaHs =
        DoubleStream.concat(
            random.doubles(20_000, -12, 12),
            DoubleStream.of(0, -8, 8, 1e300, -1e300, Double.POSITIVE_INFINITY));
    assertThat(
            betaDeltaHs.filter(
                betaDeltaH -> {
                  double uniform =
                      Math.min(
                          Math.nextDown(1.0),
                          rule.acceptanceProbability(betaDeltaH) * random.nextDouble(0.97, 1.03));
                  return AcceptanceTable.of(rule).decide(uniform, betaDeltaH)
                      != (uniform < rule.acceptanceProbability(betaDeltaH) ? 1 : 0);
                }))
        .isEmpty();
  }
}
