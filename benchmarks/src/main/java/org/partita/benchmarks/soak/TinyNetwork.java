package org.partita.benchmarks.soak;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.partita.api.Factor;

/** Random tables of energies, with zeros, constant tables, and variables that no table holds. */
final class TinyNetwork {
  private final int[] states;
  private final List<Factor> factors = new ArrayList<>();

  TinyNetwork(RandomGenerator random, Weights weights) {
    // Partita turns a binary pairwise network into spins, which is a code path of its own.
    boolean binaryPairwise = random.nextBoolean();
    states =
        IntStream.range(0, random.nextInt(1, 6))
            .map(site -> binaryPairwise ? 2 : random.nextInt(1, 4))
            .toArray();
    int widest = Math.min(states.length, binaryPairwise ? 2 : 3);
    double shareOfZeros = Draws.chance(random, 0.3) ? 0.15 : 0;
    for (int left = random.nextInt(1, 6); left > 0; left--) {
      int width = Draws.chance(random, 0.1) ? 0 : 1 + random.nextInt(widest);
      int[] scope = Draws.distinct(random, width, states.length);
      double[] large = largeParts(random, weights, scope);
      double constant = weights.next();
      DoubleSupplier ordinary = Draws.chance(random, 0.1) ? () -> constant : weights::next;
      double[] energies =
          Arrays.stream(large)
              .map(
                  part ->
                      Draws.chance(random, shareOfZeros)
                          ? Double.POSITIVE_INFINITY
                          : part + ordinary.getAsDouble())
              .toArray();
      factors.add(new Factor(scope, energies));
      if (weights.cancels()) {
        factors.add(
            random.nextInt(factors.size() + 1),
            new Factor(scope, Arrays.stream(large).map(part -> -part).toArray()));
      }
    }
  }

  /** Either none, or one offset for the whole table, or parts that vary and will be cancelled. */
  private double[] largeParts(RandomGenerator random, Weights weights, int[] scope) {
    double[] parts =
        new double[Arrays.stream(scope).map(site -> states[site]).reduce(1, (a, b) -> a * b)];
    if (weights.cancels() && Draws.chance(random, 0.3)) {
      Arrays.setAll(parts, entry -> weights.largeTerm());
    } else if (random.nextBoolean()) {
      Arrays.fill(parts, weights.largeTerm());
    }
    return parts;
  }

  int[] states() {
    return states.clone();
  }

  List<Factor> factors() {
    return List.copyOf(factors);
  }

  /** The sum over states, given the exact energy that Partita is told for each finite entry. */
  Enumeration enumeration(DoubleFunction<BigDecimal> exactEnergy) {
    Enumeration sum = new Enumeration(states);
    for (Factor factor : factors) {
      List<BigDecimal> exact =
          Arrays.stream(factor.energies())
              .mapToObj(
                  energy -> Double.isFinite(energy) ? exactEnergy.apply(energy) : BigDecimal.ZERO)
              .toList();
      sum.forbid(state -> Double.isInfinite(factor.energies()[entry(factor, state)]));
      sum.add(state -> exact.get(entry(factor, state)));
    }
    return sum;
  }

  private int entry(Factor factor, int[] state) {
    return Arrays.stream(factor.scope())
        .reduce(0, (index, site) -> index * states[site] + state[site]);
  }
}
