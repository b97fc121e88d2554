package org.partita.estimator.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.partita.api.CurvePoint;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.problem.AnnealingRange;

/**
 * Thermodynamic estimates at fixed betas, from independent groups of chains. Standard errors come
 * from a jackknife over blocks of groups, so memory does not grow with the run.
 */
public final class Curve {
  private static final int BLOCKS = 64;
  private static final int COLUMNS = 5;

  /** The rows that a task reports: for each group and beta, the parts of a {@link Sum}. */
  public record Rows(int betas, double[] values) {
    public Rows(int groups, int betas) {
      this(betas, new double[groups * betas * COLUMNS]);
    }

    public void set(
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

    Sum times(double logFactor) {
      return new Sum(
          logNumerator + logFactor,
          logDenominator + logFactor,
          logWeight + logFactor,
          mean,
          variance);
    }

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

  private final AnnealingRange range;
  private final double[] betas;
  private final Sum[][] blocks;
  private long groups;

  public Curve(AnnealingRange range, double[] betas) {
    this.range = range;
    this.betas = betas;
    this.blocks = new Sum[betas.length][BLOCKS];
    for (Sum[] row : blocks) {
      Arrays.fill(row, Sum.EMPTY);
    }
  }

  public long groups() {
    return groups;
  }

  public void add(double[] rows) {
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

  public List<CurvePoint> points() {
    return pooledWith(Map.of());
  }

  /**
   * The points at this curve's betas, with the groups of other curves on the same range joining in
   * at the betas that they share. Betas at which every sample had one energy are left out: they
   * show no error, though they have one.
   *
   * @param others each with how much one of its groups counts, beside one of this curve's
   */
  public List<CurvePoint> pooledWith(Map<Curve, Double> others) {
    List<CurvePoint> points = new ArrayList<>();
    for (int i = 0; i < betas.length; i++) {
      double beta = betas[i];
      List<Sum> pooled = new ArrayList<>(filledBlocks(i));
      others.forEach(
          (other, share) ->
              IntStream.range(0, other.betas.length)
                  .filter(j -> other.betas[j] == beta)
                  .limit(1)
                  .forEach(
                      j ->
                          other
                              .filledBlocks(j)
                              .forEach(block -> pooled.add(block.times(Math.log(share))))));
      point(beta, pooled).ifPresent(points::add);
    }
    points.sort(Comparator.comparingDouble(CurvePoint::beta));
    return points;
  }

  private List<Sum> filledBlocks(int beta) {
    return Arrays.asList(blocks[beta]).subList(0, (int) Math.min(groups, BLOCKS));
  }

  private Optional<CurvePoint> point(double beta, List<Sum> sums) {
    int count = sums.size();
    Sum[] before = new Sum[count + 1];
    before[0] = Sum.EMPTY;
    for (int block = 0; block < count; block++) {
      before[block + 1] = before[block].plus(sums.get(block));
    }
    Sum[] leftOut = new Sum[count];
    Sum after = Sum.EMPTY;
    for (int block = count - 1; block >= 0; block--) {
      leftOut[block] = before[block].plus(after);
      after = after.plus(sums.get(block));
    }
    return count > 1 && after.variance > 1e-18 * after.mean * after.mean
        ? Optional.of(point(beta, after, leftOut))
        : Optional.empty();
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
    ToDoubleFunction<Sum> logRatio = sum -> sum.logNumerator - sum.logDenominator;
    // The constants are added last, since they may be large enough to round the errors away.
    return new CurvePoint(
        beta,
        plus(range.lnZ(beta, 0), jackknife.apply(logRatio)),
        plus(range.energyOffset(), jackknife.apply(Sum::mean)),
        jackknife.apply(sum -> beta * beta * sum.variance),
        plus(
            range.entropyLevel(),
            jackknife.apply(
                sum -> logRatio.applyAsDouble(sum) + beta * (sum.mean - range.origin()))));
  }

  private static CurvePoint.Value plus(double constant, CurvePoint.Value value) {
    return new CurvePoint.Value(constant + value.mean(), value.error());
  }
}
