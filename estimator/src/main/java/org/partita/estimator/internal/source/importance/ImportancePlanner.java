package org.partita.estimator.internal.source.importance;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * Chooses between drawing weights from a proposal that exists and building a closer one, by the
 * counted work that each would leave to do.
 */
final class ImportancePlanner {
  /** Forecasts of later stages are rough, so only the second build may skip a level. */
  private static final int LONGEST_STEP = 2;

  /** Until an oracle is found, a sample is taken to cost this many weights. */
  private static final double USUAL_SAMPLE_COST = 4;

  private static final int CHECKING_SAMPLES = 14;

  /** Weights that have taken long to converge will take at least this share more. */
  private static final double LEAST_REMAINING_SHARE = 0.1;

  /**
   * What the weights must still achieve, and what they have for it.
   *
   * @param aim how near to the estimate both ends must come
   * @param lowerShortfall how much the log capital of the lower end must still grow
   * @param upperShortfall the same for the upper end
   * @param leastLnZ a value that ln Z is unlikely to be below
   * @param sampleNanos the counted work of some number of samples, if an oracle is known
   * @param expectsSamples whether an oracle may still be found
   * @param usesBound whether the certain bound may prove the upper end
   */
  record Goal(
      double aim,
      double lowerShortfall,
      double upperShortfall,
      double leastLnZ,
      Optional<DoubleUnaryOperator> sampleNanos,
      boolean expectsSamples,
      boolean usesBound) {
    Goal lowerEndOnly() {
      return new Goal(aim, lowerShortfall, 0, leastLnZ, Optional.empty(), false, false);
    }
  }

  /** The weights that would reach the goal, and their counted work. */
  record Finish(double draws, double samples, double nanos) {
    static final Finish NEVER = new Finish(Double.POSITIVE_INFINITY, 0, Double.POSITIVE_INFINITY);
  }

  /** What to do next. */
  sealed interface Step {
    /** The counted work from here to the goal. */
    double nanos();

    Finish finish();
  }

  record Build(ProposalLadder.Rung rung, Finish finish, double nanos) implements Step {}

  record Weigh(ProposalStage stage, ProposalQuality quality, Finish finish, double nanos)
      implements Step {}

  private final List<ProposalStage> stages;
  private final Goal goal;
  private final double leastLnZ;

  ImportancePlanner(List<ProposalStage> stages, Goal goal) {
    this.stages = stages;
    this.goal = goal;
    this.leastLnZ =
        stages.stream().mapToDouble(ProposalStage::leastLnZ).reduce(goal.leastLnZ, Math::max);
  }

  /** The step that leaves the least work, if any stage exists. */
  Optional<Step> next(double mostBuildNanos) {
    return Stream.<Step>concat(
            weigh().stream(),
            Stream.of(false, true).flatMap(phases -> build(phases, mostBuildNanos).stream()))
        .min(Comparator.comparingDouble(Step::nanos))
        .map(step -> step instanceof Build build ? checkBefore(build).orElse(step) : step);
  }

  /**
   * Draws seldom show the states that a proposal neglects, and samples do. So a few samples test
   * the forecast of a long build, if they cost little beside it.
   */
  private Optional<Step> checkBefore(Build build) {
    double nanos = build.rung.buildNanos();
    boolean isWorthIt =
        nanos > WorkBudget.CHEAP_NANOS / 2
            && build.finish.samples > 0
            && goal.sampleNanos
                .filter(cost -> cost.applyAsDouble(CHECKING_SAMPLES) < nanos)
                .isPresent();
    return stages.stream()
        .filter(stage -> stage.exists() && stage.mixesPhases() == build.rung.mixesPhases())
        .max(Comparator.comparingInt(ProposalStage::level))
        .filter(stage -> isWorthIt && stage.samples().count() == 0)
        .map(
            stage ->
                new Weigh(
                    stage, quality(stage), new Finish(0, CHECKING_SAMPLES, nanos), build.nanos));
  }

  /** The best use of the stages that exist. */
  Optional<Weigh> weigh() {
    return stages.stream()
        .filter(ProposalStage::exists)
        .map(this::weigh)
        .min(
            Comparator.comparingDouble(Weigh::nanos)
                .thenComparingDouble(step -> step.quality.spread()));
  }

  private Weigh weigh(ProposalStage stage) {
    ProposalQuality quality = quality(stage);
    boolean stalls =
        stage.deficit(leastLnZ) > goal.aim / 2 || !(stage.built().allowance() < goal.aim / 2);
    Finish finish = stalls ? Finish.NEVER : finish(quality);
    return new Weigh(
        stage, quality, finish, Math.max(finish.nanos, LEAST_REMAINING_SHARE * stage.spent()));
  }

  private Optional<Build> build(boolean mixesPhases, double mostBuildNanos) {
    List<ProposalStage> attempts =
        stages.stream().filter(stage -> stage.mixesPhases() == mixesPhases).toList();
    List<ProposalLadder.Rung> rungs =
        ProposalLadder.ahead(attempts, this::quality).stream()
            .takeWhile(rung -> rung.buildNanos() <= mostBuildNanos)
            .toList();
    boolean roundingAllows =
        attempts.stream().allMatch(stage -> stage.built().allowance() < goal.aim / 2);
    return IntStream.range(0, roundingAllows ? rungs.size() : 0)
        .mapToObj(last -> towards(rungs, last, attempts.size() == 1 ? LONGEST_STEP : 1))
        .min(Comparator.comparingDouble(Build::nanos));
  }

  /** The next build on the way to a rung. */
  private Build towards(List<ProposalLadder.Rung> rungs, int last, int longestStep) {
    int first = Math.min(last, longestStep - 1);
    ProposalLadder.Rung target = rungs.get(last);
    Finish finish = finish(target.quality());
    double building =
        rungs.subList(first, last + 1).stream()
            .mapToDouble(
                rung ->
                    rung.buildNanos() + ImportanceTasks.FIRST_DRAWS * rung.quality().weightNanos())
            .sum();
    return new Build(rungs.get(first), finish, building + finish.nanos);
  }

  private ProposalQuality quality(ProposalStage stage) {
    double lnZ = Math.max(leastLnZ, stage.draws().estimate());
    double gap = stage.built().logBound() - lnZ;
    return new ProposalQuality(
        stage.spread(leastLnZ),
        Double.isNaN(gap) ? Double.POSITIVE_INFINITY : Math.max(1e-9, gap),
        stage.draws().zeroLoss(),
        stage.built().weightNanos());
  }

  /** The upper end comes from samples or from the bound, whichever costs less. */
  private Finish finish(ProposalQuality quality) {
    double each = quality.weightNanos();
    double draws = goal.lowerShortfall / quality.growth(goal.aim);
    if (goal.upperShortfall == 0) {
      return new Finish(draws, 0, draws * each);
    }
    double bounded = Math.max(draws, goal.upperShortfall / quality.boundedGrowth(goal.aim));
    Finish byBound = goal.usesBound ? new Finish(bounded, 0, bounded * each) : Finish.NEVER;
    if (!(quality.zeroLoss() < goal.aim / 2)
        || (goal.sampleNanos.isEmpty() && !goal.expectsSamples)) {
      return byBound;
    }
    double samples = goal.upperShortfall / quality.growth(goal.aim - quality.zeroLoss());
    double sampling =
        goal.sampleNanos
            .map(cost -> cost.applyAsDouble(samples))
            .orElse(USUAL_SAMPLE_COST * samples * each);
    Finish bySamples = new Finish(draws, samples, (draws + samples) * each + sampling);
    return bySamples.nanos < byBound.nanos ? bySamples : byBound;
  }
}
