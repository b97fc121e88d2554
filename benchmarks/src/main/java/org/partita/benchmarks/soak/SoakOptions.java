package org.partita.benchmarks.soak;

import java.util.List;
import java.util.OptionalLong;

/** The arguments of the soak command. */
record SoakOptions(
    int runs, double confidence, long firstSeed, String method, OptionalLong singleCase) {
  /** Throws {@link IllegalArgumentException} on bad arguments. */
  static SoakOptions parse(List<String> arguments) {
    int runs = 10_000;
    // A higher confidence allows fewer misses, which shows a fault that only a few models meet.
    double confidence = 0.99;
    long firstSeed = 1;
    String method = "";
    OptionalLong singleCase = OptionalLong.empty();
    for (int i = 0; i < arguments.size(); i += 2) {
      String option = arguments.get(i);
      if (i + 1 == arguments.size()) {
        throw new IllegalArgumentException(option + " needs a value.");
      }
      String value = arguments.get(i + 1);
      try {
        switch (option) {
          case "--runs" -> runs = Integer.parseInt(value);
          case "--confidence" -> confidence = Double.parseDouble(value);
          case "--first-seed" -> firstSeed = Long.parseLong(value);
          case "--method" -> method = value;
          case "--case" -> singleCase = OptionalLong.of(Long.parseLong(value));
          default -> throw new IllegalArgumentException("There is no option " + option + ".");
        }
      } catch (NumberFormatException e) {
        throw new IllegalArgumentException(option + " cannot be '" + value + "'.", e);
      }
    }
    if (runs < 1 || !(confidence > 0 && confidence < 1)) {
      throw new IllegalArgumentException(
          "--runs must be at least 1, and --confidence between 0 and 1.");
    }
    SoakOptions options = new SoakOptions(runs, confidence, firstSeed, method, singleCase);
    if (MethodChoice.ALL.stream().noneMatch(options::takes)) {
      throw new IllegalArgumentException("No row of the soak starts with '" + method + "'.");
    }
    return options;
  }

  /** Whether a row of the report is among those that were asked for. */
  boolean takes(MethodChoice choice) {
    return choice.name().startsWith(method);
  }
}
