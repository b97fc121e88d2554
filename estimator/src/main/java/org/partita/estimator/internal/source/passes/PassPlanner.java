package org.partita.estimator.internal.source.passes;

import java.util.Comparator;
import java.util.List;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.source.PlanningState;

/**
 * Chooses the anchor, the schedule and the group size of the next passes, from the stages so far.
 *
 * <p>Passes start short and grow until a weight's relative variance is about the wanted error in ln
 * Z. Stakes adapt to the variance, so the exact length hardly matters, and short passes count too.
 */
final class PassPlanner {
  /** The loss to aim for, in units of the wanted error. Longer passes have tamer weights. */
  private static final double WANTED_LOSS = 0.85;

  /** A schedule is kept while its loss is within these multiples of the wanted one. */
  private static final double LEAST_KEPT = 0.5;

  private static final double MOST_KEPT = 1.4;

  /** While the loss is above this multiple of the wanted one, the passes are a pilot. */
  private static final double PILOT_LOSS = 3;

  /** Short passes hide slow modes, so a longer one loses more than their loss suggests. */
  private static final double CAUTION = 1.15;

  private static final double MOST_GROWTH = 6;

  /** Anchors compete until one has had this many stages. */
  private static final int CONTESTED_STAGES = 4;

  /** Work looks smaller on a short schedule, by about this power of the length. */
  private static final double OPTIMISM = 0.25;

  /**
   * An anchor's first two schedules fit it poorly, so its work may be this share of what it seems.
   */
  private static final double BENEFIT_OF_DOUBT = 0.5;

  /** A run that goes on has at least this much log capital left to win. */
  private static final double LEAST_SHORTFALL = 0.5;

  private static final double FREE_START_NANOS = 1e7;

  /**
   * The next passes.
   *
   * @param loss the loss that they are expected to have
   * @param demand the length that would bring the loss to 1 in the usual groups
   * @param aim the distance from ln Z at which their stakes should win fastest
   * @param tasksSoFar how many tasks have run on this schedule
   */
  record Step(
      int stage,
      AnnealingRange range,
      Schedule schedule,
      int groupSize,
      int usualGroupSize,
      double loss,
      double demand,
      double aim,
      int tasksSoFar) {
    boolean isPilot() {
      return loss > PILOT_LOSS * WANTED_LOSS * aim;
    }
  }

  private final Model model;
  private final Leg leg;
  private final List<AnnealingRange> ranges;
  private final PassSamplers samplers;
  private final List<PassStage> stages;
  private final int newStage;
  private final int givenGroupSize;

  /** Of all the stages, those of other legs only take up numbers. */
  PassPlanner(Model model, Leg leg, List<PassStage> all, int givenGroupSize) {
    this.model = model;
    this.leg = leg;
    this.ranges = leg.last().ranges();
    this.samplers = leg.last().samplers();
    this.stages = all.stream().filter(stage -> leg.fits(stage.pass())).toList();
    this.newStage = all.stream().mapToInt(stage -> stage.pass().stage() + 1).max().orElse(0);
    this.givenGroupSize = givenGroupSize;
  }

  List<PassStage> stages() {
    return stages;
  }

  /**
   * {@code searching} says that no allowed state has been found yet, so that losses mean little.
   */
  Step next(PlanningState now, boolean searching) {
    for (AnnealingRange range : ranges) {
      if (history(range.anchor()).isEmpty()) {
        Schedule first = leg.firstSchedule(model, range);
        return new Step(
            newStage,
            range,
            first,
            pilotGroupSize(givenGroupSize, first),
            givenGroupSize,
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            now.tolerance(),
            0);
      }
    }
    // The first schedule is a blind guess, so an anchor is judged only on a fitted one.
    PassStage base =
        ranges.stream()
            .map(range -> history(range.anchor()))
            .filter(history -> history.size() == 1)
            .map(history -> history.get(0))
            .findFirst()
            .orElseGet(() -> mostPromising(now));
    Pass last = base.pass();
    int usual = seemsStuck(now, base) ? Chains.LANES : usualGroupSize();
    double missed = refutation(now, base);
    double demand = demand(base, usual) + missed * (double) base.length();
    double aim = aim(now, demand, usual);
    double length = (double) base.length();
    double wanted = searching ? Double.POSITIVE_INFINITY : demand / (WANTED_LOSS * aim);
    double longest =
        Math.max(length, now.longestTask() * samplers.routes().size() / samplers.stepNanos());
    if (!searching) {
      longest = Math.min(longest, Math.max(length, longestUseful(now, demand, aim, usual)));
    }
    double affordable = Math.min(wanted, longest);
    boolean fits =
        affordable <= MOST_KEPT * length
            && (affordable >= LEAST_KEPT * length || length < 4 * last.schedule().cells());
    if (fits
        && last.groupSize() == usual
        && base == latest()
        && history(last.range().anchor()).size() > 1) {
      return new Step(
          last.stage(),
          last.range(),
          last.schedule(),
          usual,
          usual,
          base.loss(usual) + missed,
          searching ? Double.POSITIVE_INFINITY : demand,
          aim,
          base.tasks());
    }
    Schedule schedule =
        base.refitted(
            Math.min(
                Math.min(wanted > length ? CAUTION * wanted : wanted, longest),
                MOST_GROWTH * length));
    double stretch = (double) schedule.length() / length;
    int groupSize =
        wanted > PILOT_LOSS * (double) schedule.length() && stretch > MOST_KEPT
            ? pilotGroupSize(usual, schedule)
            : usual;
    return new Step(
        newStage,
        last.range(),
        schedule,
        groupSize,
        usual,
        searching
            ? Double.POSITIVE_INFINITY
            : (stretch > 1 ? CAUTION : 1) * base.loss(groupSize) / stretch + missed,
        searching ? Double.POSITIVE_INFINITY : demand,
        aim,
        0);
  }

  /**
   * The length at which two turns would do all the work that is left. Near the end of a run, a
   * round of longer passes would cost more than finishing on the present ones.
   */
  private double longestUseful(PlanningState now, double demand, double aim, int groupSize) {
    double shortfall =
        leg.rows().stream()
            .mapToDouble(row -> samplers.shortfall(now.band().get(row.index()), aim))
            .reduce(LEAST_SHORTFALL, Math::max);
    double stepsOfAllWeights = 2 * shortfall * demand / (aim * aim);
    return stepsOfAllWeights / (2 * samplers.weightsPerTurn(groupSize));
  }

  /**
   * Whether chains get stuck, so that they need a large group to be replaced from. One poor stage
   * may be chance, and large groups need long to give enough weights.
   */
  private boolean seemsStuck(PlanningState now, PassStage stage) {
    return samplers.kernel().isPresent()
        && stage.loss(usualGroupSize()) > PILOT_LOSS * now.tolerance()
        && trend(stage).isSlow()
        && stage.losesTooMuch()
        && predecessor(stage).losesTooMuch();
  }

  /** The stage before on the same anchor, or the stage itself if it is the first. */
  private PassStage predecessor(PassStage stage) {
    List<PassStage> history = history(stage.pass().range().anchor());
    return history.get(Math.max(0, history.indexOf(stage) - 1));
  }

  /** A few long passes easily miss the rare poor weights that many shorter ones have shown. */
  private double demand(PassStage base, int groupSize) {
    PassStage before = predecessor(base);
    return Math.max(
        base.demand(groupSize), before.weights() > base.weights() ? before.demand(groupSize) : 0);
  }

  /** The tolerance, or else the half-width that the run's time allows. */
  private double aim(PlanningState now, double demand, int groupSize) {
    double stepsOfEachWeight =
        now.horizon() / samplers.stepNanos() * samplers.weightsPerTurn(groupSize);
    return Math.max(
        now.tolerance(), Math.sqrt(2 * now.evidence().logThreshold() * demand / stepsOfEachWeight));
  }

  /**
   * The share of a step's work that the run would need on the best anchor so far. A pilot on a poor
   * anchor says little of that.
   */
  double shareOnBestAnchor(Step step) {
    return ranges.stream()
        .map(range -> history(range.anchor()))
        .filter(history -> !history.isEmpty() && step.isPilot() && Double.isFinite(step.demand()))
        .filter(history -> history.get(0).pass().range().anchor() != step.range().anchor())
        .mapToDouble(
            history ->
                history.get(history.size() - 1).demand(step.usualGroupSize()) / step.demand())
        .filter(share -> share > 0)
        .reduce(1, Math::min);
  }

  /** The latest stage of the anchor that promises the least work. */
  PassStage mostPromising(PlanningState now) {
    PassStage current = latest();
    boolean committed =
        history(current.pass().range().anchor()).size() > CONTESTED_STAGES
            || current.tasks() > 2 * samplers.routes().size();
    if (committed && refutation(now, current) == 0) {
      return current;
    }
    return ranges.stream()
        .map(range -> history(range.anchor()))
        .filter(history -> !history.isEmpty())
        .map(history -> history.get(history.size() - 1))
        .min(
            Comparator.comparingDouble(
                stage ->
                    promise(stage)
                        + refutation(now, stage)
                            * (double) stage.length()
                            * stage.pass().groupSize()))
        .orElse(current);
  }

  static double refutation(PlanningState now, PassStage stage) {
    return stage.refutation(now.evidence().shown(Guarantee.ASSUMED).low());
  }

  /**
   * The less, the better. Much of a short pass's excess loss is lag or chance that a longer one
   * sheds, so only its cube root counts.
   */
  private double promise(PassStage stage) {
    boolean isYoung = history(stage.pass().range().anchor()).size() <= 2;
    return stage.squaredLength()
        * (isYoung ? BENEFIT_OF_DOUBT : stage.losesTooMuch() ? Math.cbrt(stage.excessLoss()) : 1)
        / Math.pow((double) stage.length(), OPTIMISM);
  }

  /** How the loss has fallen over the stages of one anchor. */
  LossTrend trend(PassStage stage) {
    return new LossTrend(history(stage.pass().range().anchor()), usualGroupSize());
  }

  /** Short passes are not worth many exact starts, so more of their lanes share one. */
  private int pilotGroupSize(int usual, Schedule schedule) {
    double stepNanos = samplers.stepNanos() * (double) schedule.length() / 2;
    int size = usual;
    while (size < Chains.LANES && leg.startNanos(size) > Math.max(FREE_START_NANOS, stepNanos)) {
      size *= 2;
    }
    return size;
  }

  private int usualGroupSize() {
    return latest().pass().usualGroupSize();
  }

  private PassStage latest() {
    return stages.get(stages.size() - 1);
  }

  List<PassStage> history(int anchor) {
    return stages.stream().filter(stage -> stage.pass().range().anchor() == anchor).toList();
  }
}
