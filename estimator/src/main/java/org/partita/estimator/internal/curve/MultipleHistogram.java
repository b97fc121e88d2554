package org.partita.estimator.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.partita.api.internal.LogMath;

/**
 * Estimates the density of states, up to a constant, from energies that were sampled at many betas.
 *
 * <p>With N(E) samples at energy E and n_i at beta b_i, it solves {@code g(E) = N(E) / sum n_i
 * exp(-b_i E - z_i)}, where z_i is the ln Z that g gives at b_i. It assumes that the weighted
 * samples follow the Gibbs law, and guarantees nothing. Iterating those equations mends errors
 * between neighbouring betas at once, but distant ones very slowly. So it starts from thermodynamic
 * integration, which is as good as the solution over long distances. The cost is a few products of
 * a banded matrix for each block. Source: Ferrenberg and Swendsen, "Optimized Monte Carlo data
 * analysis" (1989).
 */
public final class MultipleHistogram {
  private static final int ITERATIONS = 24;

  /**
   * A beta is left out of an energy's sum if its term is this much smaller than the largest, in
   * logarithm.
   */
  private static final double NEGLIGIBLE = 25;

  private static final double LARGEST_EXPONENT = 200;

  /**
   * The terms {@code exp(-b_i E - z_i)} of one energy that matter, from {@code first} on, divided
   * by {@code exp(logScale)}.
   */
  private record Column(int first, double[] terms, double logScale) {}

  private final List<Bins.Bin> betas;
  private final List<Bins.Bin> levels;
  private final double[] start;
  private final List<Column> columns;

  private MultipleHistogram(Histograms all) {
    this.betas = bins(all.betas()).sorted();
    this.levels = bins(all.energies()).sorted();
    this.start = integrated(new Bins());
    double[] means = betas.stream().mapToDouble(Bins.Bin::mean).toArray();
    double[] logCounts = betas.stream().mapToDouble(bin -> Math.log(bin.weight)).toArray();
    this.columns = levels.stream().map(level -> column(level.mean(), means, logCounts)).toList();
  }

  /** The estimate from two blocks or more. */
  public static Density solve(TaskHistograms blocks) {
    MultipleHistogram equations = new MultipleHistogram(Histograms.sum(blocks.each()));
    double[] whole = equations.scaledCounts(Histograms.EMPTY);
    double[] logCounts =
        IntStream.range(0, whole.length)
            .mapToDouble(j -> Math.log(whole[j]) - equations.columns.get(j).logScale)
            .toArray();
    List<double[]> ratios = new ArrayList<>();
    for (Histograms block : blocks.each()) {
      double[] without = equations.scaledCounts(block);
      Arrays.setAll(without, j -> whole[j] > 0 ? without[j] / whole[j] : 0);
      ratios.add(without);
    }
    return new Density(
        equations.levels.stream().mapToDouble(Bins.Bin::mean).toArray(), logCounts, ratios);
  }

  private static Bins bins(double[] packed) {
    Bins bins = new Bins();
    bins.addAll(packed);
    return bins;
  }

  /** ln Z at each beta by the trapezoid rule on the mean energies, without some of the samples. */
  private double[] integrated(Bins leftOut) {
    double[] lnZ = new double[betas.size()];
    double before = 0;
    for (int i = 0; i < lnZ.length; i++) {
      Bins.Bin all = betas.get(i);
      Bins.Bin part = leftOut.like(all);
      double energy =
          part.weight < all.weight
              ? (all.companions - part.companions) / (all.weight - part.weight)
              : all.companions / all.weight;
      lnZ[i] =
          i == 0 ? 0 : lnZ[i - 1] - (all.mean() - betas.get(i - 1).mean()) * (energy + before) / 2;
      before = energy;
    }
    return lnZ;
  }

  private Column column(double energy, double[] means, double[] logCounts) {
    IntToDoubleFunction logTerm = i -> -means[i] * energy - start[i];
    double largest = LogMath.ZERO;
    for (int i = 0; i < means.length; i++) {
      largest = Math.max(largest, logCounts[i] + logTerm.applyAsDouble(i));
    }
    double logScale = largest;
    IntPredicate matters = i -> logCounts[i] + logTerm.applyAsDouble(i) >= logScale - NEGLIGIBLE;
    int first = 0;
    while (!matters.test(first)) {
      first++;
    }
    int last = means.length - 1;
    while (!matters.test(last)) {
      last--;
    }
    return new Column(
        first,
        IntStream.rangeClosed(first, last)
            .mapToDouble(i -> Math.exp(logTerm.applyAsDouble(i) - logScale))
            .toArray(),
        logScale);
  }

  /** g at each energy times its column's scale, without one block's samples. */
  private double[] scaledCounts(Histograms leftOut) {
    Bins leftBetas = bins(leftOut.betas());
    Bins leftLevels = bins(leftOut.energies());
    double[] samples =
        betas.stream().mapToDouble(bin -> bin.weight - leftBetas.like(bin).weight).toArray();
    double[] hits =
        levels.stream()
            .mapToDouble(bin -> Math.max(0, bin.weight - leftLevels.like(bin).weight))
            .toArray();
    double[] own = integrated(leftBetas);
    double[] shares = new double[samples.length];
    Arrays.setAll(
        shares,
        i ->
            samples[i]
                * Math.exp(
                    Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, start[i] - own[i]))));
    double[] counts = new double[hits.length];
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      double[] sums = new double[samples.length];
      for (int j = 0; j < counts.length; j++) {
        counts[j] = count(columns.get(j), hits[j], shares, sums);
      }
      Arrays.setAll(shares, i -> sums[i] > 0 ? samples[i] / sums[i] : shares[i]);
    }
    return counts;
  }

  /**
   * One energy's count under the present z, which is also added to each beta's sum for the next.
   */
  private static double count(Column column, double hits, double[] shares, double[] sums) {
    double[] terms = column.terms;
    double expected = 0;
    for (int i = 0; i < terms.length; i++) {
      expected += terms[i] * shares[column.first + i];
    }
    double count = expected > 0 ? hits / expected : 0;
    for (int i = 0; i < terms.length; i++) {
      sums[column.first + i] += terms[i] * count;
    }
    return count;
  }
}
