package org.partita.benchmarks.soak;

import java.util.Collections;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Random choices from lists. */
final class Draws {
  private Draws() {}

  static boolean chance(RandomGenerator random, double probability) {
    return random.nextDouble() < probability;
  }

  static <T> T oneOf(RandomGenerator random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  static <T> T byShare(RandomGenerator random, List<T> choices, ToIntFunction<T> share) {
    return oneOf(
        random,
        choices.stream()
            .flatMap(choice -> Collections.nCopies(share.applyAsInt(choice), choice).stream())
            .toList());
  }

  /** Distinct numbers below a bound, in random order. */
  static int[] distinct(RandomGenerator random, int count, int bound) {
    return IntStream.generate(() -> random.nextInt(bound)).distinct().limit(count).toArray();
  }
}
