package org.partita.estimator.internal.source.passes;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Proposal;
import org.partita.api.internal.elimination.Proposals;
import org.partita.estimator.internal.annealing.AnnealedChains;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.AnnealingRange;

/**
 * A proposal q for the model at the first beta b of a range, in the place of the model's own
 * anchor. Outward chains start at its draws, with the weights {@code f_b / q}. Return chains end at
 * b, and their weights are multiplied by {@code q / f_b}.
 *
 * <p>The first weights have the mean {@code Z(b)} at most, and the second {@code 1 / Z(b)} at most,
 * whatever q is. So the weights of the passes keep their means, and only the stretch from b is
 * annealed. It assumes that the samplers see the model's own zeros.
 *
 * @param range from b to the target. Its constants are those that the tables leave out.
 * @param allowance the rounding of the proposal, which the range's slack covers
 */
record ProposalAnchor(AnnealingRange range, Proposals.Recipe recipe, double allowance)
    implements Serializable {

  /** The anchor at a beta within a range. */
  static ProposalAnchor at(
      double beta,
      AnnealingRange whole,
      Proposals.Recipe recipe,
      double allowance,
      EliminationCache sums) {
    double[] constants = sums.constants(beta);
    double step = whole.to() - beta;
    double rounding =
        Rounding.inSum(
            constants[0], constants[1], step * whole.origin(), step * whole.energyOffset());
    return new ProposalAnchor(
        new AnnealingRange(
            beta,
            whole.to(),
            whole.anchor(),
            whole.origin(),
            whole.energyOffset(),
            Arrays.stream(constants).sum(),
            beta,
            whole.slack() + 2 * (allowance + rounding),
            whole.logLeastWeight()),
        recipe,
        allowance);
  }

  private Proposal proposal(TaskContext context) {
    Proposal proposal;
    try {
      proposal =
          context.sums().affordableProposal(range.from(), recipe, Double.POSITIVE_INFINITY, false);
    } catch (Proposals.GaveUp stopped) {
      throw new RefusalException(
          "The Java heap is too small for the proposal that anchors this run's passes. Raise it, as in PARTITA_JAVA_OPTS=-Xmx8g.");
    }
    if (!(proposal.allowance() <= allowance)) {
      throw new RefusalException(
          "A rebuilt proposal differs from the one that was planned for. The machines of this run do not compute the same ones.");
    }
    return proposal;
  }

  /**
   * Starts every lane at a draw, and returns the log of each group's mean weight. The lanes of a
   * group are picked among its draws in proportion to their weights, so they share that mean.
   */
  double[] start(
      TaskContext context, AnnealedChains chains, int groupSize, UniformRandomProvider random) {
    List<int[]> draws = new ArrayList<>();
    double[] logs = proposal(context).draw(Chains.LANES, random, draws::add);
    double[] means = groupMeans(logs, groupSize);
    List<int[]> starts = new ArrayList<>();
    for (int group = 0; group < means.length; group++) {
      int lane = group * groupSize;
      int last = lane + groupSize - 1;
      while (last > lane && logs[last] == LogMath.ZERO) {
        last--;
      }
      if (means[group] == LogMath.ZERO) {
        // The weight stays 0, but the kernel needs an allowed state.
        context.model().anchors().get(range.anchor()).draw().into(draws.get(lane), random);
      }
      double reached = Math.exp(logs[lane] - means[group]);
      double offset = random.nextDouble();
      for (int pick = 0; pick < groupSize; pick++) {
        while (reached <= pick + offset && lane < last) {
          reached += Math.exp(logs[++lane] - means[group]);
        }
        starts.add(draws.get(lane));
      }
    }
    chains.startLanes(starts);
    return means;
  }

  /** The log of each group's mean of {@code q / f_b}, for chains that have arrived at b. */
  double[] finish(TaskContext context, AnnealedChains chains, int groupSize) {
    double[] logs = proposal(context).logRatios(chains.states());
    Arrays.setAll(logs, lane -> logs[lane] == LogMath.ZERO ? LogMath.ZERO : -logs[lane]);
    return groupMeans(logs, groupSize);
  }

  private static double[] groupMeans(double[] logs, int groupSize) {
    return IntStream.range(0, logs.length / groupSize)
        .mapToDouble(
            group ->
                LogMath.mean(Arrays.copyOfRange(logs, group * groupSize, (group + 1) * groupSize)))
        .toArray();
  }
}
