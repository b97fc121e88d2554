package org.partita.estimator.internal.paper;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The cooling schedule of the paper's Algorithm 4, with the uniform first index of its section 3.
 * ln Z falls by about {@code 1 / m = d / k} from each beta to the next.
 */
final class TpaSchedule {
  private TpaSchedule() {}

  /** Sorts the points of TPA(k), keeps every d-th, and adds both ends. */
  static double[] of(
      double[] points, int d, double betaMin, double betaMax, UniformRandomProvider random) {
    double[] sorted = Arrays.stream(points).sorted().toArray();
    DoubleStream.Builder schedule = DoubleStream.builder().add(betaMin);
    for (int i = random.nextInt(d); i < sorted.length; i += d) {
      schedule.add(sorted[i]);
    }
    return schedule.add(betaMax).build().toArray();
  }
}
