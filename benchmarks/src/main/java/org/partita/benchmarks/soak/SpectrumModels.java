package org.partita.benchmarks.soak;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** Random tables of energies, some of them repeated, with counts or log counts. */
final class SpectrumModels {
  private SpectrumModels() {}

  static TinyModel file(RandomGenerator random, Weights weights) {
    String column =
        weights.cancels()
            ? "logcount"
            : Draws.oneOf(random, List.of("count", "logcount", "log10count"));
    double energyOffset = Draws.chance(random, 0.7) ? weights.largeTerm() : 0;
    double logOffset = Draws.chance(random, 0.5) ? weights.largeTerm() : 0;
    boolean offsetVaries = weights.cancels() && Draws.chance(random, 0.3);
    StringBuilder text = new StringBuilder("energy " + column + "\n");
    List<Level> levels = new ArrayList<>();
    for (int left = random.nextInt(1, 9); left > 0; left--) {
      double offset = offsetVaries ? weights.largeTerm() : energyOffset;
      double energy = offset + random.nextInt(5) * weights.next();
      double amount =
          column.equals("count")
              ? random.nextInt(levels.isEmpty() ? 1 : 0, 40)
              : random.nextDouble(-2, 4)
                  + (weights.cancels() ? weights.logCountCancelling(offset) : logOffset);
      text.append(TinyModel.allDigits(energy) + " " + TinyModel.allDigits(amount) + "\n");
      if (amount != 0 || !column.equals("count")) {
        levels.add(new Level(new BigDecimal(energy), logCount(column, new BigDecimal(amount))));
      }
    }
    return TinyModel.inFiles(Map.of("model", "spectrum"), Map.of("file", text.toString()), levels);
  }

  private static BigDecimal logCount(String column, BigDecimal amount) {
    return switch (column) {
      case "count" -> PreciseLog.of(amount);
      case "log10count" -> amount.multiply(PreciseLog.OF_TEN);
      default -> amount;
    };
  }
}
