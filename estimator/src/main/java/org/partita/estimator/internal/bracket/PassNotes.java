package org.partita.estimator.internal.bracket;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.partita.estimator.internal.curve.Curve;

/**
 * What a pass saw on its way in one direction. It steers the planning, and no bound depends on it.
 *
 * @param variance an estimate of the variance of a group's log weight
 * @param cellVariances how much each cell, in outward order, added to the variance of one lane's
 *     log weight
 * @param curveRows for an outward pass, the values of its {@link Curve.Rows}
 */
record PassNotes(double variance, double[] cellVariances, double[] curveRows)
    implements Serializable {
  /**
   * The notes of a pass that ran on the reversed schedule, with its cells back in outward order.
   */
  PassNotes reversed() {
    return new PassNotes(
        variance,
        IntStream.range(0, cellVariances.length)
            .mapToDouble(c -> cellVariances[cellVariances.length - 1 - c])
            .toArray(),
        new double[0]);
  }
}
