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

/**
 * The six tests of a frequency, each at 5.5 standard deviations, have a false-alarm rate below
 * 1e-6.
 */
class CoinsTest {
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
  void aBiasIsMetBeyondItsDigits(double chance) {
    Coins coins = new Coins(Coins.BLOCK, RandomSource.XO_RO_SHI_RO_128_PP.create(2L));
    Coins.Bias[] bias = {new Coins.Bias()};
    bias[0].set(new double[] {chance}, 1);
    long[][] heads = new long[1][Coins.BLOCK];
    int rounds = 5000;
    double count = 0;
    for (int round = 0; round < rounds; round++) {
      coins.toss(bias, 1, heads, Coins.BLOCK);
      count += Arrays.stream(heads[0]).mapToInt(Long::bitCount).sum();
    }
    double tosses = 64.0 * Coins.BLOCK * rounds;
    assertThat(count)
        .isCloseTo(tosses * chance, within(5.5 * Math.sqrt(tosses * chance * (1 - chance))));
  }

  @Test
  void theFastExponentialIsAsGoodAsTheLibrarys() {
    assertThat(
            RandomSource.SPLIT_MIX_64
                .create(3L)
                .doubles(100_000, 0, 40)
                .map(x -> Math.abs(Decay.of(x) / Math.exp(-x) - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-15);
    assertThat(DoubleStream.of(0, 41, Double.POSITIVE_INFINITY).map(Decay::of))
        .containsExactly(1.0, 0.0, 0.0);
  }

  @ParameterizedTest
  @EnumSource(Rule.class)
  void theLazyAcceptanceEqualsTheFormula(Rule rule) {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(4L);
    DoubleStream rises =
        DoubleStream.concat(
            random.doubles(20_000, -12, 12),
            DoubleStream.of(0, -8, 8, 1e300, -1e300, Double.POSITIVE_INFINITY));
    assertThat(
            rises.filter(
                rise -> {
                  double uniform =
                      Math.min(
                          Math.nextDown(1.0),
                          rule.acceptance(rise) * random.nextDouble(0.97, 1.03));
                  return Acceptance.of(rule).decide(uniform, rise)
                      != (uniform < rule.acceptance(rise) ? 1 : 0);
                }))
        .isEmpty();
  }
}
