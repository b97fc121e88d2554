package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Heat-bath updates of sixty-four Potts or colouring chains with one coupling and no field.
 *
 * <p>A value {@code c} is stored as the word {@code 16^c}. In the sum of the neighbours' words,
 * hexadecimal digit {@code c} is then the number of neighbours with that value. This needs at most
 * 16 values, and degrees below 16.
 */
final class PackedPottsChains implements Chains {
  private static final int BITS = 4;
  private static final int RADIX = 1 << BITS;

  /** Below this total weight, underflow could have distorted the weights. */
  private static final double MIN_TOTAL = 1e-250;

  private final SpinSystem model;
  private final Adjacency adjacency;
  private final int states;
  private final double coupling;
  private final int maxDegree;
  private final RandomWords generator;
  private final long[][] values;
  private final long[] words = new long[LANES];
  private final long[] counts = new long[LANES];
  private final long[] zeros = new long[LANES];

  /**
   * Each value's cumulative weight in each lane, as the raw bits of a double. Positive doubles have
   * the same order as their bits, and comparisons of integers vectorise.
   */
  private final long[][] cumulative = new long[RADIX][LANES];

  /** The weight of a value that {@code n} neighbours take, at {@code RADIX * lane + n}. */
  private final double[] weights = new double[RADIX * LANES];

  static boolean fits(SpinSystem model) {
    return model.states() <= Long.SIZE / BITS
        && model.graph().maxDegree() < RADIX
        && !model.hasField()
        && Adjacency.isConstant(model.graph(), w -> w);
  }

  PackedPottsChains(SpinSystem model, Adjacency adjacency, UniformRandomProvider random) {
    this.model = model;
    this.adjacency = adjacency;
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
    int lanes = BernoulliBits.distinctLanes(betas);
    for (int lane = 0; lane < lanes; lane++) {
      double betaCoupling = betas[lane] * coupling;
      for (int n = 0; n <= maxDegree; n++) {
        weights[RADIX * lane + n] = Math.exp(betaCoupling * (betaCoupling > 0 ? n - maxDegree : n));
      }
    }
    for (int i = 0; i < count; i++) {
      for (int site = 0; site < values.length; site++) {
        Arrays.fill(counts, 0);
        for (int slot = adjacency.first()[site]; slot < adjacency.first()[site + 1]; slot++) {
          add(counts, values[adjacency.neighbours()[slot]]);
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
    for (int value = 0; value < states; value += 2) {
      accumulateTwo(value, laneMask);
    }
    long[] sums = cumulative[states - 1];
    for (int lane = 0; lane < LANES; lane++) {
      if (Double.longBitsToDouble(sums[lane]) < MIN_TOTAL) {
        rescale(lane, betas[lane] * coupling);
      }
      words[lane] =
          Double.doubleToRawLongBits(
              RandomWords.uniform(words[lane]) * Double.longBitsToDouble(sums[lane]));
    }
    Arrays.fill(counts, 0);
    // The new value is the number of cumulative weights that the random target has passed. They are
    // compared in pairs, and a pair may include the total, which no target reaches.
    for (int value = 0; value < states - 1; value += 2) {
      countPassed(counts, words, cumulative[value], cumulative[value + 1]);
    }
    for (int lane = 0; lane < LANES; lane++) {
      row[lane] = 1L << (BITS * counts[lane]);
    }
  }

  private void accumulateTwo(int value, int laneMask) {
    long[] before = value == 0 ? zeros : cumulative[value - 1];
    long[] first = cumulative[value];
    long[] second = cumulative[value + 1];
    long[] counts = this.counts;
    double[] weights = this.weights;
    int mask = RADIX * laneMask + RADIX - 1;
    for (int lane = 0; lane < LANES; lane++) {
      int packed = (int) (counts[lane] >>> (BITS * value));
      double total =
          Double.longBitsToDouble(before[lane])
              + weights[(RADIX * lane | (packed & (RADIX - 1))) & mask];
      first[lane] = Double.doubleToRawLongBits(total);
      second[lane] =
          Double.doubleToRawLongBits(
              total + weights[(RADIX * lane | (packed >>> BITS & (RADIX - 1))) & mask]);
    }
  }

  private static void countPassed(long[] passed, long[] targets, long[] first, long[] second) {
    for (int lane = 0; lane < passed.length; lane++) {
      passed[lane] +=
          2 - ((targets[lane] - first[lane]) >>> 63) - ((targets[lane] - second[lane]) >>> 63);
    }
  }

  /** Recomputes a lane's cumulative weights relative to its likeliest value, to avoid underflow. */
  private void rescale(int lane, double betaCoupling) {
    double most = Double.NEGATIVE_INFINITY;
    for (int value = 0; value < states; value++) {
      most = Math.max(most, betaCoupling * count(lane, value));
    }
    double total = 0;
    for (int value = 0; value < states; value++) {
      total += Math.exp(betaCoupling * count(lane, value) - most);
      cumulative[value][lane] = Double.doubleToRawLongBits(total);
    }
  }

  private int count(int lane, int value) {
    return (int) (counts[lane] >>> (BITS * value)) & (RADIX - 1);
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
