package org.partita.elimination.internal.minibucket;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.partita.elimination.internal.order.BucketTree;

/**
 * The free parameters of a mini-bucket bound. Any values give a valid bound, provided that in each
 * bucket the weights are positive and add up to 1, and the shifts are finite and add up to 0.
 *
 * @param weights each group's rho
 * @param shifts for each group, the log of a factor on its own variable
 */
record BoundParameters(double[] weights, double[][] shifts) {
  private static final double LEAST_WEIGHT = 0.02;
  private static final double LEAST_BELIEF = 1e-9;
  private static final double WEIGHT_RATE = 2.5;

  static BoundParameters even(BucketTree tree) {
    return new BoundParameters(
        tree.groups().stream().mapToDouble(group -> 1.0 / group.siblings()).toArray(),
        tree.groups().stream()
            .map(group -> new double[tree.states()[group.variable()]])
            .toArray(double[][]::new));
  }

  /**
   * A step towards a tighter bound. The shifts make the groups of a bucket agree about its
   * variable, and the weights move to the groups that are surest of it.
   */
  BoundParameters stepped(BucketTree tree, Beliefs beliefs, double step) {
    BoundParameters next =
        new BoundParameters(
            weights.clone(), Arrays.stream(shifts).map(double[]::clone).toArray(double[][]::new));
    for (int first = 0; first < weights.length; first += tree.groups().get(first).siblings()) {
      int end = first + tree.groups().get(first).siblings();
      if (end - first > 1) {
        shiftTowardsAgreement(next, beliefs, first, end, step);
        reweigh(next, beliefs, first, end, step);
      }
    }
    return next;
  }

  private void shiftTowardsAgreement(
      BoundParameters next, Beliefs beliefs, int first, int end, double step) {
    for (int value = 0; value < shifts[first].length; value++) {
      double[] logs = new double[end - first];
      double mean = 0;
      for (int g = first; g < end; g++) {
        logs[g - first] = Math.log(LEAST_BELIEF + beliefs.marginals()[g][value]);
        mean += weights[g] * logs[g - first];
      }
      double others = 0;
      for (int g = first + 1; g < end; g++) {
        next.shifts[g][value] += step * weights[g] * (mean - logs[g - first]);
        others += next.shifts[g][value];
      }
      next.shifts[first][value] = -others;
    }
  }

  private void reweigh(BoundParameters next, Beliefs beliefs, int first, int end, double step) {
    double meanEntropy =
        IntStream.range(first, end).mapToDouble(g -> weights[g] * beliefs.entropies()[g]).sum();
    double total = 0;
    for (int g = first; g < end; g++) {
      next.weights[g] =
          Math.max(
              LEAST_WEIGHT,
              weights[g] * Math.exp(-WEIGHT_RATE * step * (beliefs.entropies()[g] - meanEntropy)));
      total += next.weights[g];
    }
    for (int g = first; g < end; g++) {
      next.weights[g] /= total;
    }
  }
}
