package org.partita.estimator.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.partita.api.CurvePoint;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.problem.AnnealingRange;

/**
 * An estimate of the density of states up to a constant, with what a jackknife needs.
 *
 * @param energies in increasing order
 * @param ratios for each block, each count without that block's samples over the count with them
 */
public record Density(double[] energies, double[] logCounts, List<double[]> ratios) {
  /** The Gibbs law at one beta, with energies measured from some origin. */
  record Moments(double lnZ, double mean, double variance) {}

  /** The moments from all the samples, and then from those without each block in turn. */
  List<Moments> moments(double beta, double origin) {
    double[] logs =
        IntStream.range(0, energies.length)
            .mapToDouble(j -> logCounts[j] - beta * (energies[j] - origin))
            .toArray();
    double lnZ = LogMath.sum(logs);
    double[] chances = Arrays.stream(logs).map(log -> Math.exp(log - lnZ)).toArray();
    double centre =
        energies[
            IntStream.range(0, logs.length)
                .reduce((a, b) -> logs[a] >= logs[b] ? a : b)
                .orElseThrow()];
    List<Moments> moments = new ArrayList<>();
    for (int block = -1; block < ratios.size(); block++) {
      double total = 0;
      double first = 0;
      double second = 0;
      for (int j = 0; j < chances.length; j++) {
        double chance = block < 0 ? chances[j] : chances[j] * ratios.get(block)[j];
        double shift = energies[j] - centre;
        total += chance;
        first += chance * shift;
        second += chance * shift * shift;
      }
      double shift = first / total;
      moments.add(
          new Moments(
              lnZ + Math.log(total),
              centre - origin + shift,
              Math.max(0, second / total - shift * shift)));
    }
    return moments;
  }

  /**
   * A statistic with its standard error. Replica 0 has all the samples, and replica b lacks the
   * b-th block.
   */
  CurvePoint.Value jackknife(double constant, IntToDoubleFunction replica) {
    double[] leftOut = IntStream.rangeClosed(1, ratios.size()).mapToDouble(replica).toArray();
    // The constant is added last, since it may be large enough to round the errors away.
    return new CurvePoint.Value(
        constant + replica.applyAsDouble(0),
        Math.sqrt((leftOut.length - 1) * StatUtils.populationVariance(leftOut)));
  }

  /** The log counts, scaled so that they give a known ln Z at one beta. */
  public List<CurvePoint.Value> normalised(double beta, double origin, double lnZ) {
    List<Moments> anchor = moments(beta, origin);
    // A level that one block alone has seen is uncertain by a factor, not by an infinite amount.
    double leastRatio = Math.exp(-1);
    return IntStream.range(0, energies.length)
        .mapToObj(
            j ->
                jackknife(
                    lnZ,
                    b ->
                        logCounts[j]
                            + (b == 0 ? 0 : Math.log(Math.max(leastRatio, ratios.get(b - 1)[j])))
                            - anchor.get(b).lnZ))
        .toList();
  }

  /**
   * The curve at some betas. Those at which every sample had one energy are left out: they show no
   * error, though they have one.
   */
  public List<CurvePoint> curve(AnnealingRange range, double[] betas) {
    List<Moments> anchor = moments(range.from(), range.origin());
    List<CurvePoint> points = new ArrayList<>();
    for (double beta : betas) {
      List<Moments> here = moments(beta, range.origin());
      IntToDoubleFunction logRatio = b -> here.get(b).lnZ - anchor.get(b).lnZ;
      CurvePoint point =
          new CurvePoint(
              beta,
              jackknife(range.lnZ(beta, 0), logRatio),
              jackknife(range.energyOffset() + range.origin(), b -> here.get(b).mean),
              jackknife(0, b -> beta * beta * here.get(b).variance),
              jackknife(
                  range.entropyLevel(), b -> logRatio.applyAsDouble(b) + beta * here.get(b).mean));
      double scale =
          Math.abs(here.get(0).mean + range.origin()) + energies[energies.length - 1] - energies[0];
      if (Math.sqrt(here.get(0).variance) > 1e-9 * scale
          && Double.isFinite(point.entropy().error())) {
        points.add(point);
      }
    }
    return points;
  }
}
