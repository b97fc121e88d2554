package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.partita.api.Chains;
import org.partita.api.FactorGraph;

/**
 * The states of a factor graph. Each lane keeps its current index into each factor's table, and
 * adjusts it when a site changes, which is faster than computing it from the state.
 */
final class FactorGraphLaneStates extends LaneStates {
  /** What all chains of a model share. */
  record Links(FactorLinks factors, FlipTables flips, FactorWeights.Layout weights) {
    static Links of(FactorGraph model) {
      FactorLinks factors = FactorLinks.of(model);
      return new Links(
          factors, new FlipTables(model, factors), FactorWeights.Layout.of(model, factors));
    }
  }

  private final FactorLinks links;
  private final FlipTables flips;
  private final FactorWeights weights;
  private final int[][] indices;
  private final int[] firstBase = new int[Chains.LANES];
  private final int[] secondBase = new int[Chains.LANES];
  private final int[] steps = new int[Chains.LANES];

  FactorGraphLaneStates(FactorGraph model, Links shared) {
    super(model);
    this.links = shared.factors;
    this.flips = shared.flips;
    this.weights = new FactorWeights(links, shared.weights);
    this.indices = new int[links.tables().length][Chains.LANES];
  }

  @Override
  void conditionalEnergies(int site, double[][] out) {
    combine(site, links.tables(), 0, FactorGraphLaneStates::addTwo, out);
  }

  @Override
  boolean conditionalWeights(int site, double beta, double[][] out) {
    if (!weights.covers(site, beta)) {
      return false;
    }
    combine(site, weights.at(beta), 1, FactorGraphLaneStates::multiplyTwo, out);
    return true;
  }

  @Override
  void flipEnergies(int site, double[][] out) {
    if (flips.covers(site)) {
      flips.sum(site, indices, out[0]);
    } else {
      super.flipEnergies(site, out);
    }
  }

  /** Merges into each lane of a row one entry from each of two tables. */
  @FunctionalInterface
  private interface Merge {
    void apply(
        double[] row, double[] a, int[] inA, int offsetA, double[] b, int[] inB, int offsetB);
  }

  /** Merges, for each value of the site, the entries that its factors would then have. */
  private void combine(int site, double[][] tables, double neutral, Merge merge, double[][] out) {
    int states = model.states(site);
    int[] factors = links.factors()[site];
    int[] strides = links.strides()[site];
    for (int value = 0; value < states; value++) {
      Arrays.fill(out[value], neutral);
    }
    for (int i = 0; i < factors.length; i += 2) {
      indexAtZero(firstBase, indices[factors[i]], values[site], strides[i]);
      indexAtZero(secondBase, indices[factors[i + 1]], values[site], strides[i + 1]);
      for (int value = 0; value < states; value++) {
        merge.apply(
            out[value],
            tables[factors[i]],
            firstBase,
            value * strides[i],
            tables[factors[i + 1]],
            secondBase,
            value * strides[i + 1]);
      }
    }
  }

  /** The index that each lane would have with value 0 at the site. */
  private static void indexAtZero(int[] base, int[] index, int[] current, int stride) {
    for (int lane = 0; lane < base.length; lane++) {
      base[lane] = index[lane] - current[lane] * stride;
    }
  }

  private static void addTwo(
      double[] row, double[] a, int[] inA, int offsetA, double[] b, int[] inB, int offsetB) {
    for (int lane = 0; lane < row.length; lane++) {
      row[lane] = row[lane] + a[inA[lane] + offsetA] + b[inB[lane] + offsetB];
    }
  }

  private static void multiplyTwo(
      double[] row, double[] a, int[] inA, int offsetA, double[] b, int[] inB, int offsetB) {
    for (int lane = 0; lane < row.length; lane++) {
      row[lane] *= a[inA[lane] + offsetA] * b[inB[lane] + offsetB];
    }
  }

  @Override
  void assign(int site, int[] next) {
    int[] current = values[site];
    int[] factors = links.factors()[site];
    int[] strides = links.strides()[site];
    for (int lane = 0; lane < steps.length; lane++) {
      steps[lane] = next[lane] - current[lane];
    }
    for (int i = 0; i < factors.length; i += 2) {
      shiftTwo(steps, indices[factors[i]], strides[i], indices[factors[i + 1]], strides[i + 1]);
    }
    super.assign(site, next);
  }

  private static void shiftTwo(int[] steps, int[] inA, int strideA, int[] inB, int strideB) {
    for (int lane = 0; lane < steps.length; lane++) {
      int step = steps[lane];
      inA[lane] += step * strideA;
      inB[lane] += step * strideB;
    }
  }

  @Override
  void energies(double[] energies) {
    Arrays.fill(energies, 0);
    for (int factor = 0; factor < indices.length; factor++) {
      double[] table = links.tables()[factor];
      int[] index = indices[factor];
      for (int lane = 0; lane < Chains.LANES; lane++) {
        energies[lane] += table[index[lane]];
      }
    }
  }
}
