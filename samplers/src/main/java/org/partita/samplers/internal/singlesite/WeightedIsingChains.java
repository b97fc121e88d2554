package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Sixty-four two-state chains with any couplings and fields. Each site holds a row of 64 spins as
 * doubles, +1 for state 0 and -1 for state 1, so that the sums of the local fields vectorise.
 */
final class WeightedIsingChains implements Chains {
  private final SpinSystem model;
  private final Adjacency adjacency;
  private final UpdateRule rule;
  private final double typicalReach;
  private final AcceptanceTable acceptanceTable;
  private final RandomWords generator;
  private final double[][] spins;
  private final long[] words = new long[LANES];
  private final double[] localFields = new double[LANES];

  /**
   * One over the probability of proposing a flip. A uniform number that is scaled by this decides
   * the proposal and the acceptance in one comparison.
   */
  private final double[] inverseProposal = new double[LANES];

  WeightedIsingChains(
      SpinSystem model,
      Adjacency adjacency,
      UpdateRule rule,
      double typicalReach,
      UniformRandomProvider random) {
    this.model = model;
    this.adjacency = adjacency;
    this.rule = rule;
    this.typicalReach = typicalReach;
    this.acceptanceTable = AcceptanceTable.of(rule);
    this.generator = new RandomWords(LANES, random);
    this.spins = new double[model.sites()][LANES];
    for (double[] row : spins) {
      Arrays.fill(row, 1);
    }
  }

  @Override
  public void load(long lanes, int[] state) {
    for (int site = 0; site < spins.length; site++) {
      for (long rest = lanes; rest != 0; rest &= rest - 1) {
        spins[site][Long.numberOfTrailingZeros(rest)] = 1 - 2 * state[site];
      }
    }
  }

  @Override
  public void read(int lane, int[] state) {
    for (int site = 0; site < spins.length; site++) {
      state[site] = RandomWords.below(spins[site][lane] + 1, 1);
    }
  }

  @Override
  public void sweep(double[] betas, int count) {
    int lanes = BernoulliBits.distinctLanes(betas);
    for (int lane = 0; lane < LANES; lane++) {
      inverseProposal[lane] =
          lane < lanes
              ? 1 / rule.proposalProbability(betas[lane] * typicalReach)
              : inverseProposal[0];
    }
    for (int i = 0; i < count; i++) {
      for (int site = 0; site < spins.length; site++) {
        computeLocalFields(site);
        generator.fill(words, LANES);
        flip(spins[site], betas);
      }
    }
  }

  /** Computes, in each lane, the change of energy if the site went from state 0 to state 1. */
  private void computeLocalFields(int site) {
    int[] neighbours = adjacency.neighbours();
    double[] weights = adjacency.weights();
    Arrays.fill(localFields, model.field(site));
    int slot = adjacency.first()[site];
    int end = adjacency.first()[site + 1];
    for (; slot + 4 <= end; slot += 4) {
      addFour(
          localFields,
          spins[neighbours[slot]],
          spins[neighbours[slot + 1]],
          spins[neighbours[slot + 2]],
          spins[neighbours[slot + 3]],
          weights,
          slot);
    }
    for (; slot < end; slot++) {
      addOne(localFields, spins[neighbours[slot]], weights[slot]);
    }
  }

  private static void addFour(
      double[] sum, double[] a, double[] b, double[] c, double[] d, double[] weights, int slot) {
    double wa = weights[slot];
    double wb = weights[slot + 1];
    double wc = weights[slot + 2];
    double wd = weights[slot + 3];
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += wa * a[lane] + wb * b[lane] + wc * c[lane] + wd * d[lane];
    }
  }

  private static void addOne(double[] sum, double[] row, double weight) {
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += weight * row[lane];
    }
  }

  private void flip(double[] row, double[] betas) {
    for (int lane = 0; lane < LANES; lane++) {
      long flips =
          acceptanceTable.decide(
              RandomWords.uniform(words[lane]) * inverseProposal[lane],
              betas[lane] * localFields[lane] * row[lane]);
      row[lane] = Double.longBitsToDouble(Double.doubleToRawLongBits(row[lane]) ^ flips << 63);
    }
  }

  @Override
  public void energies(double[] energies) {
    Graph graph = model.graph();
    Arrays.fill(energies, model.offset());
    for (int e = 0; e < graph.edges(); e++) {
      addDisagreement(energies, spins[graph.from(e)], spins[graph.to(e)], graph.weight(e) / 2);
    }
    Arrays.fill(localFields, 1);
    for (int site = 0; site < spins.length; site++) {
      if (model.field(site) != 0) {
        addDisagreement(energies, spins[site], localFields, model.field(site) / 2);
      }
    }
  }

  private static void addDisagreement(double[] sum, double[] a, double[] b, double halfWeight) {
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += halfWeight * (1 - a[lane] * b[lane]);
    }
  }
}
