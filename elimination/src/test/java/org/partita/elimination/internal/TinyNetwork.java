package org.partita.elimination.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.partita.api.Description;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.internal.LogMath;
import org.partita.elimination.internal.tables.LogTable;

/**
 * A small random network, with zeros, free variables and tables of any range, and its sum over
 * every state.
 */
public record TinyNetwork(int[] sizes, List<Factor> factors) implements FactorGraph {
  /** Each energy lies within {@code span} of 0, and is infinite with some chance. */
  public static TinyNetwork random(
      long seed, int sites, int tables, double span, double zeroChance) {
    Random random = new Random(seed);
    int[] sizes = random.ints(sites, 0, 8).map(draw -> draw == 0 ? 1 : draw < 6 ? 2 : 3).toArray();
    List<Factor> factors = new ArrayList<>();
    for (int table = 0; table < tables; table++) {
      // The last variable is in no table.
      int[] scope =
          random
              .ints(0, sites - 1)
              .distinct()
              .limit(table == 0 ? random.nextInt(2) : 2 + random.nextInt(4) / 3)
              .toArray();
      factors.add(
          new Factor(
              scope,
              DoubleStream.generate(
                      () ->
                          random.nextDouble() < zeroChance && scope.length > 0
                              ? Double.POSITIVE_INFINITY
                              : span * (2 * random.nextDouble() - 1))
                  .limit((long) LogTable.entries(scope, sizes))
                  .toArray()));
    }
    return new TinyNetwork(sizes, factors);
  }

  @Override
  public Description description() {
    return Description.of("tiny", sizes.length, "");
  }

  @Override
  public int states(int site) {
    return sizes[site];
  }

  public double lnZ(double beta) {
    int[] state = new int[sizes.length];
    double[] logs = new double[Arrays.stream(sizes).reduce(1, Math::multiplyExact)];
    for (int i = 0; i < logs.length; i++) {
      logs[i] = Double.isInfinite(energy(state)) ? LogMath.ZERO : -beta * energy(state);
      for (int site = 0; site < state.length && ++state[site] == sizes[site]; site++) {
        state[site] = 0;
      }
    }
    return LogMath.sum(logs);
  }
}
