package org.partita.estimator.internal.annealing;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a pass saw on its way in one direction. It steers the planning, and no bound depends on it.
 *
 * @param variance an estimate of the variance of a group's log weight
 * @param cellVariances how much each cell added to the variance of one lane's log weight
 */
public record PassNotes(double variance, double[] cellVariances) implements Serializable {
  public static final PassNotes NONE = new PassNotes(0, new double[0]);

  /**
   * The notes of a pass that ran on the reversed schedule, with its cells back in outward order.
   */
  public PassNotes reversed() {
    return new PassNotes(
        variance,
        IntStream.range(0, cellVariances.length)
            .mapToDouble(c -> cellVariances[cellVariances.length - 1 - c])
            .toArray());
  }

  public PassNotes followedBy(PassNotes next) {
    return new PassNotes(
        variance + next.variance,
        DoubleStream.concat(Arrays.stream(cellVariances), Arrays.stream(next.cellVariances))
            .toArray());
  }
}
