package org.partita.estimator.internal.annealing;

import java.util.List;

/**
 * What one direction of a pass found.
 *
 * @param logWeights for each knot, the log of each group's weight so far, whose mean is the shifted
 *     ratio of Z
 * @param integrals for each knot, the log of that ratio by integrating the mean energy. It proves
 *     nothing, but on a short schedule it is far closer than the weights are.
 */
public record PassResult(List<double[]> logWeights, double[] integrals, PassNotes notes) {
  public double[] finalLogWeights() {
    return logWeights.get(logWeights.size() - 1);
  }

  public double finalIntegral() {
    return integrals[integrals.length - 1];
  }
}
