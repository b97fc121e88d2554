package org.partita.estimator.internal;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Task;

/**
 * Some replicas of the paired product along a whole schedule. With energies H at consecutive betas,
 * {@code W = prod exp(-step H_i / 2)} and {@code V = prod exp(step H_(i+1) / 2)}, and {@code E[W] /
 * E[V]} is the ratio of Z at the two ends. Shifting or flipping H changes neither the ratio nor the
 * relative variances. The result is the log sums of W and V, and then rows for the curve.
 */
record ProductTask(
    Workshop.Source source,
    double distance,
    double origin,
    double[] schedule,
    int[] curveKnots,
    int run,
    long index,
    int replicas)
    implements Task<Workshop> {
  private static final int DRAWS_AT_ONCE = 1 << 14;
  private static final int CURVE_GROUPS = 4;

  @Override
  public String label() {
    return "product " + run + " " + index + " " + replicas + " " + schedule.length;
  }

  @Override
  public double[] run(Workshop workshop) {
    Meter meter = new Meter(workshop, workshop.stream(Workshop.Purpose.PRODUCT, run, index));
    double[] logW = new double[replicas];
    double[] logV = new double[replicas];
    int groups = Math.min(CURVE_GROUPS, replicas);
    Curve.Rows rows = new Curve.Rows(groups, curveKnots.length);
    int stride = Math.max(1, DRAWS_AT_ONCE / replicas);
    int shown = 0;
    for (int first = 0; first < schedule.length; first += stride) {
      int knots = Math.min(stride, schedule.length - first);
      double[] betas = new double[knots * replicas];
      for (int i = 0; i < knots; i++) {
        Arrays.fill(betas, i * replicas, (i + 1) * replicas, schedule[first + i]);
      }
      double[] batch = meter.draw(source, betas, distance, false).energies();
      for (int knot = first; knot < first + knots; knot++) {
        int offset = (knot - first) * replicas;
        accumulate(logV, batch, offset, (schedule[knot] - schedule[Math.max(0, knot - 1)]) / 2);
        if (shown < curveKnots.length && curveKnots[shown] == knot) {
          for (int group = 0; group < groups; group++) {
            int from = group * replicas / groups;
            int count = (group + 1) * replicas / groups - from;
            rows.set(
                group,
                shown,
                LogMath.sum(Arrays.copyOfRange(logW, from, from + count)),
                LogMath.sum(Arrays.copyOfRange(logV, from, from + count)),
                Math.log(count),
                StatUtils.mean(batch, offset + from, count),
                StatUtils.populationVariance(batch, offset + from, count));
          }
          shown++;
        }
        accumulate(
            logW,
            batch,
            offset,
            (schedule[knot] - schedule[Math.min(schedule.length - 1, knot + 1)]) / 2);
      }
    }
    return Packed.pack(
        meter.reading(), new double[] {LogMath.sum(logW), LogMath.sum(logV)}, rows.values());
  }

  private void accumulate(double[] logs, double[] batch, int offset, double factor) {
    for (int replica = 0; replica < logs.length; replica++) {
      logs[replica] += factor * (batch[offset + replica] - origin);
    }
  }
}
