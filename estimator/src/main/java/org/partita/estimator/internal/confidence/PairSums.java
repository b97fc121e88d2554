package org.partita.estimator.internal.confidence;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Sums over independent pairs (w, g) of a weight and the values of some quantities. The weighted
 * mean of each quantity estimates its true mean.
 *
 * @param count the pairs, those of weight 0 included
 * @param groups for each of {@link #GROUPS} disjoint sets of pairs, the sum of w and then those of
 *     w g; empty unless functions of several means need standard errors
 */
public record PairSums(
    double count, double w, double ww, double[] wg, double[] wwg, double[] wwgg, double[] groups)
    implements Serializable {
  public static final int GROUPS = 64;

  public static PairSums none(int quantities, boolean isGrouped) {
    return new PairSums(
        0,
        0,
        0,
        new double[quantities],
        new double[quantities],
        new double[quantities],
        new double[isGrouped ? GROUPS * (quantities + 1) : 0]);
  }

  public PairSums plus(PairSums other) {
    return new PairSums(
        count + other.count,
        w + other.w,
        ww + other.ww,
        sum(wg, other.wg),
        sum(wwg, other.wwg),
        sum(wwgg, other.wwgg),
        sum(groups, other.groups));
  }

  private static double[] sum(double[] some, double[] others) {
    double[] sums = new double[some.length];
    Arrays.setAll(sums, i -> some[i] + others[i]);
    return sums;
  }

  /** How many pairs of equal weight would be worth as much. */
  public double effectiveCount() {
    return ww > 0 ? w * w / ww : 0;
  }

  /** NaN if no pair has weight. */
  public double mean(int quantity) {
    return wg[quantity] / w;
  }

  /** The sum of {@code w^2 (g - mean)^2}. */
  double scatter(int quantity) {
    double mean = w > 0 ? mean(quantity) : 0;
    return Math.max(0, wwgg[quantity] - mean * (2 * wwg[quantity] - mean * ww));
  }

  /** By the delta method for a ratio of sums; NaN if the pairs are too few to tell. */
  public double stdError(int quantity) {
    double count = effectiveCount();
    return count > 1.5 ? Math.sqrt(scatter(quantity) * count / (count - 1)) / w : Double.NaN;
  }

  /** The standard error of a function of the means, by the jackknife over the groups. */
  public double stdError(ToDoubleFunction<double[]> ofMeans) {
    int width = wg.length + 1;
    double[] leftOut =
        IntStream.range(0, groups.length / width)
            .map(group -> group * width)
            .filter(start -> groups[start] > 0)
            .mapToDouble(
                start -> {
                  double[] means = new double[wg.length];
                  Arrays.setAll(means, k -> (wg[k] - groups[start + 1 + k]) / (w - groups[start]));
                  return ofMeans.applyAsDouble(means);
                })
            .toArray();
    return leftOut.length < 2
        ? Double.NaN
        : Math.sqrt(StatUtils.populationVariance(leftOut) * (leftOut.length - 1));
  }

  /** Adds up pairs, one at a time. */
  public static final class Builder {
    private final PairSums arrays;
    private int group;
    private double w;
    private double ww;

    /** Pairs go to the groups in turn, from some first one. */
    public Builder(int quantities, boolean isGrouped, long firstGroup) {
      this.arrays = none(quantities, isGrouped);
      this.group = (int) (firstGroup % GROUPS);
    }

    /** Adds a pair whose g are {@code totals} over {@code divisor}. */
    public void add(double weight, double[] totals, double divisor) {
      w += weight;
      ww += weight * weight;
      double scale = weight / divisor;
      for (int k = 0; k < totals.length; k++) {
        double product = scale * totals[k];
        arrays.wg[k] += product;
        arrays.wwg[k] += weight * product;
        arrays.wwgg[k] += product * product;
      }
      if (arrays.groups.length > 0) {
        int start = group * (totals.length + 1);
        arrays.groups[start] += weight;
        for (int k = 0; k < totals.length; k++) {
          arrays.groups[start + 1 + k] += scale * totals[k];
        }
        group = (group + 1) % GROUPS;
      }
    }

    /** The sums, over so many pairs that those not added had weight 0. */
    public PairSums build(double count) {
      return new PairSums(count, w, ww, arrays.wg, arrays.wwg, arrays.wwgg, arrays.groups);
    }
  }
}
