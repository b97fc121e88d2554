package org.partita.internal.cli;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.partita.api.internal.text.Numbers;

/** Sorts things whose names are numbers. */
final class NumericOrder {
  private NumericOrder() {}

  /**
   * The index that belongs at each place. Names that are numbers share their places in increasing
   * order, and any other name stays where it is.
   */
  static int[] of(int count, IntFunction<String> name) {
    double[] numbers =
        IntStream.range(0, count).mapToDouble(i -> Numbers.parse(name.apply(i))).toArray();
    int[] places = IntStream.range(0, count).filter(i -> Double.isFinite(numbers[i])).toArray();
    int[] sorted =
        Arrays.stream(places)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> numbers[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] order = IntStream.range(0, count).toArray();
    for (int i = 0; i < places.length; i++) {
      order[places[i]] = sorted[i];
    }
    return order;
  }
}
