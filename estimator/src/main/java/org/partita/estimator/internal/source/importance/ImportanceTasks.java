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
import org.partita.estimator.internal.run.SerialForm;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskEvidence;

/**
 * The tasks that build a proposal and weigh states against it. Any machine rebuilds the proposal
 * from its recipe. If it cannot, or gets one that the bets do not cover, the task returns no draws.
 * That is known before any random number is drawn, so it favours no weight.
 */
final class ImportanceTasks {
  /** A build ends with this many draws, which show how close the proposal is. */
  static final int FIRST_DRAWS = 32;

  /** The first draws are bet on before the rounding is known. They count if it is below this. */
  static final double FIRST_ALLOWANCE = 0.01;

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
      implements Serializable {
    private Object writeReplace() {
      return SerialForm.of(this);
    }
  }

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

  /**
   * What a task tells its source, beside the weights.
   *
   * @param failure why the oracle gave no samples, if it did not
   */
  record Notes(Built built, LogMoments moments, Optional<String> failure) {}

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
        return withoutWeights(
            Built.stopped(stopped.obstacle(), stopped.neededNanos()), Optional.empty());
      }
      double constant = Arrays.stream(sums.constants(job.beta)).sum();
      Built built = describe(proposal, sums.constants(job.beta));
      if (!(built.allowance <= job.allowance && built.logBound <= job.logBound)) {
        return withoutWeights(built, Optional.empty());
      }
      UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
      if (job.sampling.isEmpty()) {
        double[] logs = proposal.draw(job.count, random, null);
        Arrays.setAll(logs, i -> logs[i] + constant);
        requireBelow(built.logBound, logs);
        return result(built, logs, random, new Spending(0, job.count, 0));
      }
      return weighSamples(context, proposal, built, random);
    }

    private Task.Result<TaskEvidence> weighSamples(
        TaskContext context, Proposal proposal, Built built, UniformRandomProvider random) {
      Sampling sampling = job.sampling.orElseThrow();
      BudgetedOracle oracle = new BudgetedOracle(context, sampling.oracle, random);
      double each = Starts.distanceForEach(sampling.kappa, index, job.count);
      double[] logs;
      try {
        logs = proposal.logRatios(oracle.states(sampling.beta, job.count, each));
      } catch (BudgetedOracle.GaveUp stopped) {
        return withoutWeights(built, Optional.of(String.valueOf(stopped.getMessage())));
      } catch (OutOfMemoryError full) {
        return withoutWeights(
            built, Optional.of("The Java heap was too small for a batch of samples."));
      }
      double constant = Arrays.stream(context.sums().constants(job.beta)).sum();
      // A forbidden sample has the weight 0.
      Arrays.setAll(logs, i -> logs[i] == LogMath.ZERO ? logs[i] : -(logs[i] + constant));
      return result(built, logs, random, oracle.spent());
    }

    private Task.Result<TaskEvidence> result(
        Built built, double[] logs, UniformRandomProvider random, Spending spending) {
      double origin = Double.isFinite(job.logBound) ? job.logBound : 0;
      WeightGrid grid = new WeightGrid(origin, job.step, random);
      Arrays.stream(logs).forEach(log -> grid.add(log - origin));
      return new Task.Result<>(
          evidence(grid.weights(), new Notes(built, LogMoments.of(logs), Optional.empty())),
          spending);
    }

    /**
     * How long samples take depends on them, so a task that is redone without them could spare the
     * capital a loss. Their weights therefore count as 0.
     */
    private Task.Result<TaskEvidence> withoutWeights(Built built, Optional<String> failure) {
      Weights weights = job.sampling.isPresent() ? Weights.missing(job.count) : Weights.each();
      return new Task.Result<>(
          evidence(weights, new Notes(built, LogMoments.NONE, failure)), Spending.NONE);
    }

    private TaskEvidence evidence(Weights weights, Notes notes) {
      Built built = notes.built;
      return new TaskEvidence(
          Collections.nCopies(bets, weights),
          job.basis.stream()
              .filter(basis -> job.kind == Kind.BUILD && built.logBound < Double.POSITIVE_INFINITY)
              .map(basis -> FixedEnds.certain(LogMath.ZERO, built.logBound, basis))
              .toList(),
          Fields.of(notes));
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
