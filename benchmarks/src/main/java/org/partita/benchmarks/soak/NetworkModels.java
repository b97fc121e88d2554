package org.partita.benchmarks.soak;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.partita.api.Factor;
import org.partita.models.Models;

/** Random Markov networks, built in code or written as UAI files. */
final class NetworkModels {
  private static final double LARGEST_LOG_OF_DOUBLE = 700;

  /** Keeps the decimal exponent of an entry within an int. */
  private static final double LARGEST_LOG = 1e9;

  private NetworkModels() {}

  static TinyModel inCode(RandomGenerator random, Weights weights) {
    TinyNetwork network = new TinyNetwork(random, weights);
    String tables =
        network.factors().stream()
            .map(
                factor ->
                    "\n"
                        + Arrays.toString(factor.scope())
                        + ": "
                        + Arrays.toString(factor.energies()))
            .collect(Collectors.joining());
    return TinyModel.inCode(
        "states " + Arrays.toString(network.states()) + tables,
        () -> Models.network(network.states(), network.factors()),
        network.enumeration(BigDecimal::new).levels());
  }

  static TinyModel uaiFile(RandomGenerator random, Weights weights) {
    TinyNetwork network = new TinyNetwork(random, weights);
    // The file defines the model, so the truth uses the logs of the entries as they are written.
    Enumeration sum = network.enumeration(energy -> PreciseLog.of(entry(energy)).negate());
    Map<String, String> files = new HashMap<>(Map.of("file", uaiText(network)));
    if (Draws.chance(random, 0.35)) {
      int[] states = network.states();
      int observed = 1 + random.nextInt(Math.min(2, states.length));
      StringBuilder evidence = new StringBuilder((random.nextBoolean() ? "1 " : "") + observed);
      for (int variable : Draws.distinct(random, observed, states.length)) {
        int value = random.nextInt(states[variable]);
        evidence.append(" " + variable + " " + value);
        sum.forbid(state -> state[variable] != value);
      }
      files.put("evidence", evidence + "\n");
    }
    return TinyModel.inFiles(Map.of("model", "markov-network"), files, sum.levels());
  }

  private static String uaiText(TinyNetwork network) {
    StringBuilder text = new StringBuilder("MARKOV\n");
    text.append(counted(Arrays.stream(network.states()).boxed().toList()));
    text.append(network.factors().size()).append('\n');
    for (Factor factor : network.factors()) {
      text.append(counted(Arrays.stream(factor.scope()).boxed().toList()));
    }
    for (Factor factor : network.factors()) {
      text.append(
          counted(Arrays.stream(factor.energies()).mapToObj(NetworkModels::entry).toList()));
    }
    return text.toString();
  }

  private static String counted(List<? extends Number> numbers) {
    return numbers.size()
        + numbers.stream().map(number -> " " + number).collect(Collectors.joining())
        + "\n";
  }

  /** About {@code exp(-energy)}, which may lie beyond the range of a double. */
  private static BigDecimal entry(double energy) {
    if (Double.isInfinite(energy) || Math.abs(energy) < LARGEST_LOG_OF_DOUBLE) {
      return new BigDecimal(StrictMath.exp(-energy));
    }
    double log10 = -(energy % LARGEST_LOG) / StrictMath.log(10);
    double exponent = Math.floor(log10);
    return new BigDecimal(StrictMath.pow(10, log10 - exponent)).scaleByPowerOfTen((int) exponent);
  }
}
