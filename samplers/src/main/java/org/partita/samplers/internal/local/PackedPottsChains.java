package org.partita.samplers.internal.local;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.Adjacency;

/**
 * Heat-bath updates of sixty-four Potts or colouring chains with one coupling and no field. A value
 * {@code c} is stored as {@code 16^c}, so that adding the neighbours' words counts every value at
 * once.
 */
final class PackedPottsChains implements Chains {
  private static final int BITS = 4;
  private static final int RADIX = 1 << BITS;

  /** Below this total weight, underflow could have distorted the weights. */
  private static final double LEAST_TOTAL = 1e-250;

  private final SpinSystem model;
  private final Adjacency flat;
  private final int states;
  private final double coupling;
  private final int maxDegree;
  private final RandomWords generator;
  private final long[][] values;
  private final long[] words = new long[LANES];
  private final long[] counts = new long[LANES];
  private final double[] cumulative = new double[RADIX];

  /** The weight of a value that {@code n} neighbours take, at {@code RADIX * lane + n}. */
  private final double[] weights = new double[RADIX * LANES];

  static boolean fits(SpinSystem model) {
    return model.states() <= Long.SIZE / BITS
        && model.graph().maxDegree() < RADIX
        && !model.hasField()
        && Adjacency.isConstant(model.graph(), w -> w);
  }

  PackedPottsChains(SpinSystem model, Adjacency flat, UniformRandomProvider random) {
    this.model = model;
    this.flat = flat;
    this.states = model.states();
    this.coupling = Adjacency.firstWeight(model.graph());
    this.maxDegree = model.graph().maxDegree();
    this.generator = new RandomWords(LANES, random);
    this.values = new long[model.sites()][LANES];
    for (long[] row : values) {
      Arrays.fill(row, 1);
    }
  }

  @Override
  public void load(long lanes, int[] state) {
    for (int site = 0; site < values.length; site++) {
      for (long rest = lanes; rest != 0; rest &= rest - 1) {
        values[site][Long.numberOfTrailingZeros(rest)] = 1L << (BITS * state[site]);
      }
    }
  }

  @Override
  public void read(int lane, int[] state) {
    for (int site = 0; site < values.length; site++) {
      state[site] = Long.numberOfTrailingZeros(values[site][lane]) / BITS;
    }
  }

  @Override
  public void sweep(double[] betas, int count) {
    int lanes = Coins.distinctLanes(betas);
    for (int lane = 0; lane < lanes; lane++) {
      double pull = betas[lane] * coupling;
      for (int n = 0; n <= maxDegree; n++) {
        weights[RADIX * lane + n] = Math.exp(pull * (pull > 0 ? n - maxDegree : n));
      }
    }
    for (int i = 0; i < count; i++) {
      for (int site = 0; site < values.length; site++) {
        Arrays.fill(counts, 0);
        for (int slot = flat.first()[site]; slot < flat.first()[site + 1]; slot++) {
          add(counts, values[flat.neighbours()[slot]]);
        }
        generator.fill(words, LANES);
        draw(values[site], betas, lanes - 1);
      }
    }
  }

  private static void add(long[] sum, long[] row) {
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += row[lane];
    }
  }

  private void draw(long[] row, double[] betas, int laneMask) {
    for (int lane = 0; lane < LANES; lane++) {
      int table = RADIX * (lane & laneMask);
      long packed = counts[lane];
      double total = 0;
      for (int value = 0; value < states; value++) {
        total += weights[table + ((int) (packed >>> (BITS * value)) & (RADIX - 1))];
        cumulative[value] = total;
      }
      if (total < LEAST_TOTAL) {
        total = rescale(packed, betas[lane] * coupling);
      }
      double target = RandomWords.uniform(words[lane]) * total;
      int chosen = states - 1;
      for (int value = 0; value < states - 1; value++) {
        chosen -= RandomWords.below(target, cumulative[value]);
      }
      row[lane] = 1L << (BITS * chosen);
    }
  }

  /** Fills the cumulative weights again, relative to the likeliest value. */
  private double rescale(long packed, double pull) {
    double most = Double.NEGATIVE_INFINITY;
    for (int value = 0; value < states; value++) {
      cumulative[value] = pull * (double) (packed >>> (BITS * value) & (RADIX - 1));
      most = Math.max(most, cumulative[value]);
    }
    double total = 0;
    for (int value = 0; value < states; value++) {
      total += Math.exp(cumulative[value] - most);
      cumulative[value] = total;
    }
    return total;
  }

  @Override
  public void energies(double[] energies) {
    Graph graph = model.graph();
    Arrays.fill(counts, 0);
    for (int e = 0; e < graph.edges(); e++) {
      addDisagreement(counts, values[graph.from(e)], values[graph.to(e)]);
    }
    for (int lane = 0; lane < LANES; lane++) {
      energies[lane] = model.offset() + coupling * (double) counts[lane];
    }
  }

  private static void addDisagreement(long[] sum, long[] a, long[] b) {
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += ((a[lane] & b[lane]) - 1) >>> 63;
    }
  }
}
