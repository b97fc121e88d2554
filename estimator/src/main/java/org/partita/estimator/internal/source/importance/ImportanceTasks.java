package org.partita.estimator.internal.source.importance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Proposal;
import org.partita.api.internal.elimination.Proposals;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.confidence.LogMoments;
import org.partita.estimator.internal.confidence.WeightGrid;
import org.partita.estimator.internal.confidence.Weights;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.SamplerRef;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskEvidence;

/**
 * The tasks that build a proposal and weigh states against it. Any machine rebuilds the proposal
 * from its recipe. If it cannot, or gets one that the bets do not cover, the task returns no
 * weights. That is known before any random number is drawn, so it favours no weight.
 */
final class ImportanceTasks {
  /** A build ends with this many draws, which show how close the proposal is. */
  static final int FIRST_DRAWS = 32;

  /** The first draws are bet on before the rounding is known. They count if it is below this. */
  static final double FIRST_ALLOWANCE = 0.01;

  /** The samples that a task holds at once may take this share of the heap that tables may. */
  private static final double SAMPLE_HEAP_SHARE = 0.25;

  private ImportanceTasks() {}

  /** What a task does. */
  enum Kind {
    BUILD,
    DRAWS,
    SAMPLES
  }

  /**
   * The details of a task.
   *
   * @param mostNanos the counted work after which a build gives up
   * @param count the weights to return
   * @param step the spacing of the grid to which their logs are rounded
   * @param allowance the rounding that the task's bets allow for
   * @param logBound the ln U that a bet names, or infinity if none does
   * @param basis what the certain bound rests on, if it may be used
   */
  record Job(
      Kind kind,
      double beta,
      int level,
      Proposals.Recipe recipe,
      double mostNanos,
      int count,
      double step,
      double allowance,
      double logBound,
      Optional<Guarantee> basis,
      Optional<Sampling> sampling)
      implements Serializable {}

  /** Where samples come from. {@code kappa} is the total-variation budget of the whole run. */
  record Sampling(SamplerRef oracle, double beta, double kappa) implements Serializable {}

  /**
   * What a build found.
   *
   * @param nanos the counted work that it took, or would have taken
   * @param logBound ln U, on the scale of Z
   */
  record Built(
      Optional<Proposals.Obstacle> obstacle,
      double nanos,
      double weightNanos,
      double logBound,
      double allowance,
      int parts) {
    static Built stopped(Proposals.Obstacle obstacle, double nanos) {
      return new Built(Optional.of(obstacle), nanos, 0, Double.POSITIVE_INFINITY, 0, 0);
    }
  }

  /** What a task tells its source, beside the weights. */
  record Notes(Built built, LogMoments moments) {}

  record Running(Job job, int bets, long index) implements Task<TaskContext, TaskEvidence> {
    @Override
    public Task.Result<TaskEvidence> run(TaskContext context) {
      EliminationCache sums = context.sums();
      Proposal proposal;
      try {
        // Coarser proposals stay until draws begin, since they may still turn out to be the best.
        proposal =
            sums.affordableProposal(job.beta, job.recipe, job.mostNanos, job.kind == Kind.BUILD);
      } catch (Proposals.GaveUp stopped) {
        return withoutWeights(Built.stopped(stopped.obstacle(), stopped.neededNanos()));
      }
      double constant = Arrays.stream(sums.constants(job.beta)).sum();
      Built built = describe(proposal, sums.constants(job.beta));
      if (!(built.allowance <= job.allowance && built.logBound <= job.logBound)) {
        return withoutWeights(built);
      }
      UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
      if (job.sampling.isEmpty()) {
        double[] logs = proposal.draw(job.count, random, null);
        Arrays.setAll(logs, i -> logs[i] + constant);
        requireBelow(built.logBound, logs);
        double sweeps = job.count;
        return result(built, logs, random, new Spending(0, sweeps, 0));
      }
      BudgetedOracle oracle = new BudgetedOracle(context, job.sampling.get().oracle, random);
      double[] logs = weighSamples(proposal, oracle, context.model().sites());
      // A forbidden sample, or one that never came, has the weight 0.
      Arrays.setAll(logs, i -> logs[i] == LogMath.ZERO ? logs[i] : -(logs[i] + constant));
      return result(built, logs, random, oracle.spent());
    }

    private double[] weighSamples(Proposal proposal, BudgetedOracle oracle, int sites) {
      Sampling sampling = job.sampling.orElseThrow();
      double each =
          Math.scalb(1.0, Math.getExponent(Starts.distance(sampling.kappa, index) / job.count));
      int held = job.count;
      while (held > 1
          && !WorkBudget.fitsHeap((double) Integer.BYTES * sites * held / SAMPLE_HEAP_SHARE)) {
        held = (held + 1) / 2;
      }
      double[] logs = new double[job.count];
      try {
        for (int done = 0; done < job.count; done += held) {
          int count = Math.min(held, job.count - done);
          System.arraycopy(
              proposal.logRatios(oracle.states(sampling.beta, count, each)), 0, logs, done, count);
        }
      } catch (BudgetedOracle.GaveUp stopped) {
        Arrays.fill(logs, LogMath.ZERO);
      }
      return logs;
    }

    private Task.Result<TaskEvidence> result(
        Built built, double[] logs, UniformRandomProvider random, Spending spending) {
      double origin = Double.isFinite(job.logBound) ? job.logBound : 0;
      WeightGrid grid = new WeightGrid(origin, job.step, random);
      Arrays.stream(logs).forEach(log -> grid.add(log - origin));
      return new Task.Result<>(evidence(built, grid.weights(), LogMoments.of(logs)), spending);
    }

    private Task.Result<TaskEvidence> withoutWeights(Built built) {
      return new Task.Result<>(evidence(built, Weights.each(), LogMoments.NONE), Spending.NONE);
    }

    private TaskEvidence evidence(Built built, Weights weights, LogMoments moments) {
      return new TaskEvidence(
          Collections.nCopies(bets, weights),
          job.basis.stream()
              .filter(basis -> job.kind == Kind.BUILD && built.logBound < Double.POSITIVE_INFINITY)
              .map(basis -> FixedEnds.certain(LogMath.ZERO, built.logBound, basis))
              .toList(),
          Fields.of(new Notes(built, moments)));
    }
  }

  private static Built describe(Proposal proposal, double[] constants) {
    double logBound = proposal.logBound() + Arrays.stream(constants).sum();
    double allowance =
        2
            * (proposal.allowance()
                + Rounding.inSum(constants)
                + (Double.isFinite(logBound) ? Rounding.inSum(logBound) : 0));
    return new Built(
        Optional.empty(),
        proposal.buildNanos(),
        proposal.weightNanos(),
        Double.isNaN(logBound + allowance) ? Double.POSITIVE_INFINITY : logBound + allowance,
        allowance,
        proposal.parts());
  }

  private static void requireBelow(double logBound, double[] logs) {
    if (!Arrays.stream(logs).allMatch(log -> log <= logBound)) {
      throw new IllegalStateException("a draw from a proposal exceeded its certain bound");
    }
  }
}
