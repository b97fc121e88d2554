package org.partita.estimator.internal;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What one direction of a task found.
 *
 * @param logWeights the log of each group's unbiased weight; empty if the direction was not run
 * @param variance an estimate of the variance of such a log weight
 * @param cellVariances how much each cell, in outward order, added to the variance of one lane's
 *     log weight
 * @param curveRows for an outward leg, its {@link Curve.Rows}
 */
record Leg(double[] logWeights, double variance, double[] cellVariances, double[] curveRows) {
  static final Leg NONE = new Leg(new double[0], 0, new double[0], new double[0]);

  static Leg unpack(double[] packed) {
    List<double[]> parts = Packed.unpack(packed);
    return new Leg(parts.get(0), parts.get(1)[0], parts.get(2), parts.get(3));
  }

  double[] pack() {
    return Packed.pack(logWeights, new double[] {variance}, cellVariances, curveRows);
  }

  boolean ran() {
    return logWeights.length > 0;
  }

  /** A return leg that ran on the reversed schedule, with its cells back in outward order. */
  Leg asReturn() {
    return new Leg(
        logWeights,
        variance,
        IntStream.range(0, cellVariances.length)
            .mapToDouble(c -> cellVariances[cellVariances.length - 1 - c])
            .toArray(),
        new double[0]);
  }
}
