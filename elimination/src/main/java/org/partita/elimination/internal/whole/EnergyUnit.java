package org.partita.elimination.internal.whole;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.partita.elimination.internal.tables.LogNetwork;

/** Finds the largest step of which every difference of energy in a model's tables is a multiple. */
public final class EnergyUnit {
  /**
   * Decimal weights such as 0.1 and 0.3 are multiples of each other only to within their rounding.
   */
  private static final double TOLERANCE = 1e-13;

  /** No entry may be more than this many units. */
  private static final double MOST_MULTIPLE = 1e5;

  private EnergyUnit() {}

  /**
   * The unit of tables that were written at beta = 1. It is 1 if all their finite entries are 0.
   */
  public static OptionalDouble of(LogNetwork network) {
    double[] energies =
        network.tables().stream()
            .flatMapToDouble(table -> Arrays.stream(table.logs()))
            .filter(log -> log != 0 && Double.isFinite(log))
            .map(Math::abs)
            .sorted()
            .toArray();
    if (energies.length == 0) {
      return OptionalDouble.of(1);
    }
    double largest = energies[energies.length - 1];
    int passed = 0;
    for (int parts = 1; largest / energies[0] * parts <= MOST_MULTIPLE; parts++) {
      double unit = energies[0] / parts;
      // The entry that failed last time most likely fails again.
      if (isMultiple(energies[passed], unit)) {
        passed =
            IntStream.range(0, energies.length)
                .filter(i -> !isMultiple(energies[i], unit))
                .findFirst()
                .orElse(-1);
        if (passed < 0) {
          return OptionalDouble.of(unit);
        }
      }
    }
    return OptionalDouble.empty();
  }

  private static boolean isMultiple(double energy, double unit) {
    return Math.abs(energy - Math.rint(energy / unit) * unit) <= TOLERANCE * energy;
  }
}
