package org.partita.estimator.internal.source.importance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.partita.api.Chains;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.LogMoments;
import org.partita.estimator.internal.confidence.Stakes;
import org.partita.estimator.internal.oracle.ChosenOracle;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.Starts;
import org.partita.estimator.internal.source.TaskPlan;

/** Turns the planner's steps into rounds of tasks, and sets their stakes. */
final class ImportanceRounds {
  private static final double TASK_NANOS = 1.5e8;
  private static final int MOST_PER_TASK = 1 << 16;
  private static final int MOST_SAMPLED_VALUES = 1 << 22;
  private static final int MOST_TASKS = 1 << 10;

  /** Weights are computed in groups of this many. */
  private static final int LEAST_DRAWS = 16;

  /** A round may draw this many weights, however few there have been. */
  private static final int FIRST_ROUND = 64;

  /** A round asks for a little more than the forecast, since one more round costs a whole task. */
  private static final double MARGIN = 1.1;

  /** A build gives up at this many times its forecast, at the latest. */
  private static final double BUILD_PATIENCE = 4;

  private static final double LEAST_BUILD_LIMIT = 2e7;

  /** No affordable number of draws closes a wider gap between ln U and ln Z. */
  private static final double HOPELESS_GAP = 25;

  private final SourceSetup setup;
  private final PlanningState now;
  private final Supplies supplies;

  /**
   * What a row's tasks are made from.
   *
   * @param ofDraws the best that weights of draws can be called
   * @param ofBound what the certain bound rests on, if it may be used
   * @param sampled the range at whose end samples are drawn, if any can serve
   */
  record Supplies(
      double beta,
      int mostStates,
      Guarantee ofDraws,
      Optional<Guarantee> ofBound,
      Optional<AnnealingRange> sampled) {
    Guarantee ofSamples(ChosenOracle oracle) {
      return Trust.weakest(ofDraws, oracle.guarantee());
    }
  }

  ImportanceRounds(SourceSetup setup, PlanningState now, Supplies supplies) {
    this.setup = setup;
    this.now = now;
    this.supplies = supplies;
  }

  /** Builds side by side. Their first draws get the least stake, since nothing is known of them. */
  RoundRequest build(List<ProposalLadder.Rung> rungs, RoundRequest.Prospect prospect) {
    List<TaskPlan> plans = rungs.stream().map(this::build).toList();
    return request(plans, true, prospect, 0);
  }

  private TaskPlan build(ProposalLadder.Rung rung) {
    int count = ImportanceTasks.FIRST_DRAWS;
    double allowance = ImportanceTasks.FIRST_ALLOWANCE;
    double stake = Stakes.unbounded(now.tolerance(), Double.POSITIVE_INFINITY, count);
    return TaskPlan.forRow(
        now.row(),
        List.of(new Bet(Bet.Kind.DIRECT, supplies.ofDraws, stake, allowance, 0, 0)),
        rung.buildNanos() + count * rung.quality().weightNanos(),
        new ImportanceTasks.Job(
            ImportanceTasks.Kind.BUILD,
            supplies.beta,
            rung.level(),
            ProposalLadder.recipe(rung.level(), rung.mixesPhases(), supplies.mostStates),
            buildLimit(rung.buildNanos()),
            count,
            gridStep(),
            allowance,
            Double.POSITIVE_INFINITY,
            supplies.ofBound,
            Optional.empty()));
  }

  /** A long build may pass its forecast by half, and a short one by much more. */
  private static double buildLimit(double nanos) {
    return Math.max(
        LEAST_BUILD_LIMIT, Math.min(BUILD_PATIENCE * nanos, 1.5 * nanos + WorkBudget.CHEAP_NANOS));
  }

  /** Rounding to this grid adds at most a 256th of the tolerance to the variance of a weight. */
  private double gridStep() {
    return Math.min(0.04, Math.sqrt(now.tolerance()) / 8);
  }

  /**
   * Samples and draws for a step; empty if it needs none that can be had. A round at most triples
   * the weights, since many at a poor stake lose more than is ever won back.
   */
  Optional<RoundRequest> weigh(
      ImportancePlanner.Weigh step, Optional<ChosenOracle> oracle, RoundRequest.Prospect prospect) {
    List<TaskPlan> plans = new ArrayList<>(step.finish().draws() > 0 ? draws(step) : List.of());
    oracle
        .filter(found -> step.finish().samples() > 0)
        .ifPresent(found -> plans.addAll(samples(step, found)));
    return plans.isEmpty()
        ? Optional.empty()
        : Optional.of(request(plans, false, prospect, step.finish().samples()));
  }

  private static double inRound(double needed, LogMoments soFar) {
    return Math.min(MARGIN * needed, Math.max(FIRST_ROUND, 2.0 * (double) soFar.count()));
  }

  private List<TaskPlan> draws(ImportancePlanner.Weigh step) {
    ProposalStage stage = step.stage();
    ProposalQuality quality = step.quality();
    double total = inRound(step.finish().draws(), stage.draws());
    int count = perTask(LEAST_DRAWS, total, draws -> draws * quality.weightNanos());
    double allowance = stage.built().allowance();
    double stake = quality.unboundedStake(now.tolerance(), (double) stage.draws().count() + total);
    List<Bet> bets = new ArrayList<>();
    bets.add(new Bet(Bet.Kind.DIRECT, supplies.ofDraws, stake, allowance, 0, 0));
    double logBound = Double.POSITIVE_INFINITY;
    if (supplies.ofBound.isPresent() && quality.gap() < HOPELESS_GAP) {
      logBound = stage.built().logBound();
      double onBound = quality.boundedStake(now.tolerance());
      bets.add(new Bet(Bet.Kind.BOUNDED, supplies.ofDraws, onBound, allowance, logBound, 0));
    }
    ImportanceTasks.Job job = job(stage, count, logBound, Optional.empty());
    return repeated(
        TaskPlan.forRow(now.row(), bets, count * quality.weightNanos(), job), total / count);
  }

  private List<TaskPlan> samples(ImportancePlanner.Weigh step, ChosenOracle oracle) {
    ProposalStage stage = step.stage();
    // Samples may show that a rough proposal is far worse than its draws suggest.
    double total =
        Math.min(
            inRound(step.finish().samples(), stage.samples()),
            stage.samples().count() == 0 && stage.draws().isWide()
                ? 2 * Starts.BATCH
                : Double.POSITIVE_INFINITY);
    IntToDoubleFunction nanos = n -> oracle.cost(n) + n * step.quality().weightNanos();
    int most =
        Math.max(Chains.LANES, MOST_SAMPLED_VALUES / Math.max(1, setup.context().model().sites()));
    int count = Math.min(Integer.highestOneBit(most), perTask(Starts.BATCH, total, nanos));
    AnnealingRange range = supplies.sampled.orElseThrow();
    Bet bet =
        new Bet(
            Bet.Kind.RECIPROCAL,
            supplies.ofSamples(oracle),
            step.quality()
                .unboundedStake(now.tolerance(), (double) stage.samples().count() + total),
            stage.built().allowance() + range.slack(),
            0,
            0);
    ImportanceTasks.Sampling sampling =
        new ImportanceTasks.Sampling(oracle.ref(), range.to(), setup.settings().accuracy().kappa());
    ImportanceTasks.Job job = job(stage, count, Double.POSITIVE_INFINITY, Optional.of(sampling));
    return repeated(
        TaskPlan.forRow(now.row(), List.of(bet), nanos.applyAsDouble(count), job), total / count);
  }

  /**
   * The weights for one task. It doubles while tasks are short and two remain, or while a batch of
   * twice the size costs little more.
   */
  static int perTask(int least, double total, IntToDoubleFunction nanos) {
    int count = least;
    while (count < Math.min(total, MOST_PER_TASK)
        && (nanos.applyAsDouble(2 * count) < 1.5 * nanos.applyAsDouble(count)
            || (nanos.applyAsDouble(count) < TASK_NANOS && 2 * count < total))) {
      count *= 2;
    }
    return count;
  }

  private static List<TaskPlan> repeated(TaskPlan plan, double times) {
    return Collections.nCopies((int) Math.min(MOST_TASKS, Math.ceil(times)), plan);
  }

  private ImportanceTasks.Job job(
      ProposalStage stage,
      int count,
      double logBound,
      Optional<ImportanceTasks.Sampling> sampling) {
    return new ImportanceTasks.Job(
        sampling.isPresent() ? ImportanceTasks.Kind.SAMPLES : ImportanceTasks.Kind.DRAWS,
        supplies.beta,
        stage.level(),
        ProposalLadder.recipe(stage.level(), stage.mixesPhases(), supplies.mostStates),
        Double.POSITIVE_INFINITY,
        count,
        gridStep(),
        stage.built().allowance(),
        logBound,
        supplies.ofBound,
        sampling);
  }

  private RoundRequest request(
      List<TaskPlan> plans, boolean isPilot, RoundRequest.Prospect prospect, double samples) {
    double nanos =
        Double.isFinite(prospect.remainingNanos())
            ? prospect.remainingNanos()
            : plans.stream().mapToDouble(TaskPlan::nanos).sum();
    return new RoundRequest(
        plans,
        plans.size(),
        isPilot,
        prospect,
        () -> new Cost((long) samples, 0, nanos / 1e9 / setup.run().parallelism()));
  }
}
