package org.partita.benchmarks;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.samplers.internal.support.Adjacency;

/**
 * What a careful programmer writes first: one replica, flat arrays, and the same generator as
 * Partita's.
 */
final class Baselines {
  private Baselines() {}

  /** Heat-bath sweeps for weights +-1, with the chance of each local field in a table. */
  static final class Table {
    private final Adjacency flat;
    private final int[] signs;
    private final int[] spins;
    private final long[] chanceUp;
    private final UniformRandomProvider random;
    private int energy;

    Table(Graph graph, long seed) {
      flat = Adjacency.of(graph);
      signs = Arrays.stream(flat.weights()).mapToInt(weight -> (int) weight).toArray();
      spins = new int[graph.vertices()];
      chanceUp = new long[2 * graph.maxDegree() + 1];
      random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
      Arrays.fill(spins, 1);
    }

    void setBeta(double beta) {
      Arrays.setAll(
          chanceUp,
          i -> (long) (0x1p62 / (1 + Math.exp(-beta * (i - chanceUp.length / 2.0 + 0.5)))));
    }

    int sweep() {
      int[] first = flat.first();
      int[] neighbours = flat.neighbours();
      int middle = chanceUp.length / 2;
      int change = 0;
      for (int site = 0; site < spins.length; site++) {
        int field = 0;
        for (int slot = first[site]; slot < first[site + 1]; slot++) {
          field += signs[slot] * spins[neighbours[slot]];
        }
        // Without a branch: a mispredicted one would flatter the ratios.
        int next = (int) ((chanceUp[middle + field] - (random.nextLong() >>> 2)) >> 63) | 1;
        change += (spins[site] - next) * field;
        spins[site] = next;
      }
      energy += change / 2;
      return energy;
    }

    /** Annealed importance sampling of ln Z with a linear schedule. */
    double anneal(double beta, int chains, int steps) {
      double[] logWeights = new double[chains];
      for (int chain = 0; chain < chains; chain++) {
        for (int step = 0; step < steps; step++) {
          setBeta(beta * step / steps);
          logWeights[chain] -= beta / steps * sweep();
        }
      }
      return spins.length * Math.log(2) + LogMath.mean(logWeights);
    }
  }

  /** Heat-bath sweeps for real weights and fields, with one {@code exp} for each update. */
  static Runnable exponential(SpinSystem model, double beta) {
    Adjacency flat = Adjacency.of(model.graph());
    double[] fields = IntStream.range(0, model.sites()).mapToDouble(model::field).toArray();
    double[] spins = DoubleStream.generate(() -> 1).limit(model.sites()).toArray();
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(1L);
    return () -> {
      for (int site = 0; site < spins.length; site++) {
        double field = -fields[site];
        for (int slot = flat.first()[site]; slot < flat.first()[site + 1]; slot++) {
          field += flat.weights()[slot] * spins[flat.neighbours()[slot]];
        }
        spins[site] = random.nextDouble() < 1 / (1 + Math.exp(-beta * field)) ? 1 : -1;
      }
    };
  }

  /** Gibbs sweeps that look up each table of a site afresh for each of its values. */
  static Runnable gibbs(FactorGraph model, double beta) {
    int[] state = new int[model.sites()];
    Factor[][] touching =
        IntStream.range(0, state.length)
            .mapToObj(
                site ->
                    model.factors().stream()
                        .filter(
                            factor ->
                                Arrays.stream(factor.scope()).anyMatch(other -> other == site))
                        .toArray(Factor[]::new))
            .toArray(Factor[][]::new);
    double[] cumulative =
        new double[IntStream.range(0, state.length).map(model::states).max().orElse(0)];
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(1L);
    return () -> {
      for (int site = 0; site < state.length; site++) {
        double total = 0;
        for (int value = 0; value < model.states(site); value++) {
          state[site] = value;
          double energy = 0;
          for (Factor factor : touching[site]) {
            energy += factor.energy(model, state);
          }
          total += Math.exp(-beta * energy);
          cumulative[value] = total;
        }
        double target = random.nextDouble() * total;
        state[site] = 0;
        while (cumulative[state[site]] < target) {
          state[site]++;
        }
      }
    };
  }
}
