package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.partita.api.CurvePoint;
import org.partita.api.internal.LogMath;

/**
 * Thermodynamic estimates at fixed betas, from independent groups of chains. Standard errors come
 * from a jackknife over blocks of groups, so memory does not grow with the run.
 */
final class Curve {
  private static final int BLOCKS = 64;
  private static final int COLUMNS = 5;

  /** The rows that a task reports: for each group and beta, the parts of a {@link Sum}. */
  record Rows(int betas, double[] values) {
    Rows(int groups, int betas) {
      this(betas, new double[groups * betas * COLUMNS]);
    }

    void set(
        int group,
        int beta,
        double logNumerator,
        double logDenominator,
        double logWeight,
        double mean,
        double variance) {
      System.arraycopy(
          new double[] {logNumerator, logDenominator, logWeight, mean, variance},
          0,
          values,
          (group * betas + beta) * COLUMNS,
          COLUMNS);
    }
  }

  /** Sums whose ratio estimates the ratio of Z, and the weighted moments of the energy. */
  private record Sum(
      double logNumerator, double logDenominator, double logWeight, double mean, double variance) {
    static final Sum EMPTY = new Sum(LogMath.ZERO, LogMath.ZERO, LogMath.ZERO, 0, 0);

    Sum plus(Sum other) {
      if (other.logWeight == LogMath.ZERO || logWeight == LogMath.ZERO) {
        return logWeight == LogMath.ZERO ? other : this;
      }
      double total = LogMath.add(logWeight, other.logWeight);
      double share = Math.exp(other.logWeight - total);
      double shift = other.mean - mean;
      return new Sum(
          LogMath.add(logNumerator, other.logNumerator),
          LogMath.add(logDenominator, other.logDenominator),
          total,
          mean + share * shift,
          (1 - share) * (variance + share * shift * shift) + share * other.variance);
    }
  }

  private final Span span;
  private final double[] betas;
  private final Sum[][] blocks;
  private long groups;

  Curve(Span span, double[] betas) {
    this.span = span;
    this.betas = betas;
    this.blocks = new Sum[betas.length][BLOCKS];
    for (Sum[] row : blocks) {
      Arrays.fill(row, Sum.EMPTY);
    }
  }

  long groups() {
    return groups;
  }

  void add(double[] rows) {
    for (int at = 0; at < rows.length; groups++) {
      int block = (int) (groups % BLOCKS);
      for (Sum[] row : blocks) {
        row[block] =
            row[block].plus(
                new Sum(rows[at], rows[at + 1], rows[at + 2], rows[at + 3], rows[at + 4]));
        at += COLUMNS;
      }
    }
  }

  /**
   * Betas at which every sample had one energy are left out: they show no error, though they have
   * one.
   */
  List<CurvePoint> points() {
    int count = (int) Math.min(groups, BLOCKS);
    List<CurvePoint> points = new ArrayList<>();
    for (int i = 0; count > 1 && i < betas.length; i++) {
      Sum[] before = new Sum[count + 1];
      before[0] = Sum.EMPTY;
      for (int block = 0; block < count; block++) {
        before[block + 1] = before[block].plus(blocks[i][block]);
      }
      Sum[] leftOut = new Sum[count];
      Sum after = Sum.EMPTY;
      for (int block = count - 1; block >= 0; block--) {
        leftOut[block] = before[block].plus(after);
        after = after.plus(blocks[i][block]);
      }
      if (after.variance > 1e-18 * after.mean * after.mean) {
        points.add(point(betas[i], after, leftOut));
      }
    }
    points.sort(Comparator.comparingDouble(CurvePoint::beta));
    return points;
  }

  private CurvePoint point(double beta, Sum all, Sum[] leftOut) {
    Function<ToDoubleFunction<Sum>, CurvePoint.Value> jackknife =
        statistic ->
            new CurvePoint.Value(
                statistic.applyAsDouble(all),
                Math.sqrt(
                    (leftOut.length - 1)
                        * StatUtils.populationVariance(
                            Arrays.stream(leftOut).mapToDouble(statistic).toArray())));
    ToDoubleFunction<Sum> lnZ = sum -> span.lnZ(beta, sum.logNumerator - sum.logDenominator);
    return new CurvePoint(
        beta,
        jackknife.apply(lnZ),
        jackknife.apply(Sum::mean),
        jackknife.apply(sum -> beta * beta * sum.variance),
        jackknife.apply(sum -> lnZ.applyAsDouble(sum) + beta * sum.mean));
  }
}
