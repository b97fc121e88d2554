package org.partita.samplers.internal.singlesite;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.partita.api.Chains;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Interval;

/**
 * The tables of a factor graph as Boltzmann weights at one beta, each scaled so that its greatest
 * weight is 1. A heat bath can then multiply weights, and needs no {@code exp} in each lane.
 */
final class FactorWeights {
  /** No product of weights may fall below {@code exp} of minus this, so that none underflows. */
  private static final double GREATEST_EXPONENT = 600;

  /**
   * What all chains of a model share.
   *
   * @param factors those that are worth converting
   * @param ranges the finite energies of each table
   * @param spreads for each site, the sum of the widths of its factors' ranges; infinite if the
   *     site does not use weights
   */
  record Layout(int[] factors, Interval[] ranges, double[] spreads) {
    static Layout of(FactorGraph model, FactorLinks links) {
      Interval[] ranges = new Interval[links.tables().length];
      Arrays.setAll(ranges, f -> new Factor(new int[0], links.tables()[f]).range());
      int[] sites =
          IntStream.range(0, model.sites()).filter(site -> pays(model, links, site)).toArray();
      double[] spreads = new double[model.sites()];
      Arrays.fill(spreads, Double.POSITIVE_INFINITY);
      for (int site : sites) {
        spreads[site] =
            Arrays.stream(links.factors()[site])
                .mapToDouble(f -> ranges[f].high() - ranges[f].low())
                .sum();
      }
      return new Layout(
          Arrays.stream(sites)
              .flatMap(site -> Arrays.stream(links.factors()[site]))
              .distinct()
              .toArray(),
          ranges,
          spreads);
    }

    /** Whether converting a site's tables takes fewer calls of {@code exp} than its lanes would. */
    private static boolean pays(FactorGraph model, FactorLinks links, int site) {
      return model.states(site) > 2
          && Arrays.stream(links.factors()[site]).mapToLong(f -> links.tables()[f].length).sum()
              <= (long) Chains.LANES * model.states(site);
    }
  }

  private final Layout layout;
  private final double[][] energies;
  private final double[][] weights;
  private double beta = Double.NaN;

  FactorWeights(FactorLinks links, Layout layout) {
    this.layout = layout;
    this.energies = links.tables();
    this.weights = new double[energies.length][];
    for (int factor : layout.factors) {
      weights[factor] = new double[energies[factor].length];
    }
  }

  boolean covers(int site, double beta) {
    return Math.abs(beta) * layout.spreads[site] < GREATEST_EXPONENT;
  }

  /** The tables of the covered sites' factors. A call with another beta overwrites them. */
  double[][] at(double beta) {
    if (beta != this.beta) {
      this.beta = beta;
      for (int factor : layout.factors) {
        convert(factor);
      }
    }
    return weights;
  }

  private void convert(int factor) {
    double[] from = energies[factor];
    double[] to = weights[factor];
    double best = beta < 0 ? layout.ranges[factor].high() : layout.ranges[factor].low();
    for (int i = 0; i < to.length; i++) {
      double exponent = beta * (from[i] - best);
      // FastExp rounds a tiny weight to 0, but here another factor may make up for it.
      to[i] =
          from[i] == Double.POSITIVE_INFINITY
              ? 0
              : exponent < FastExp.CUTOFF ? FastExp.ofMinus(exponent) : Math.exp(-exponent);
    }
  }
}
