package org.partita.estimator.internal.annealing;

import java.util.List;

/**
 * What one direction of a pass found.
 *
 * @param logWeights for each knot, the log of each group's weight so far, whose mean is the shifted
 *     ratio of Z
 */
public record PassResult(List<double[]> logWeights, PassNotes notes) {
  public double[] finalLogWeights() {
    return logWeights.get(logWeights.size() - 1);
  }
}
