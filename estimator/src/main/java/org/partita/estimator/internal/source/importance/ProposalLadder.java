package org.partita.estimator.internal.source.importance;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.partita.api.internal.elimination.Proposals;

/**
 * The stages of one kind of proposal, from coarse to close, and a forecast of the later ones. It
 * carries on the trend of the last two stages, or a usual one.
 */
final class ProposalLadder {
  static final int LEVELS = 7;

  private static final double USUAL_SPREAD_FALL = 15;
  private static final double USUAL_GAP_FALL = 5;
  private static final double LEAST_BUILD_GROWTH = 1.5;
  private static final double UNSHARED_BUILD_GROWTH = 4;
  private static final double WEIGHT_GROWTH = 1.3;

  /** Builds get dearer at an increasing rate, as buckets outgrow the work that each site needs. */
  private static final double BUILD_ACCELERATION = 1.35;

  /** Buckets grow as a build goes on, so its start understates its cost by about this factor. */
  private static final double LATE_GROWTH = 2;

  /** A stage that is still to be built. */
  record Rung(int level, boolean mixesPhases, double buildNanos, ProposalQuality quality) {}

  private ProposalLadder() {}

  /** A core holds at least a few variables, if their states are not too many. */
  static Proposals.Recipe recipe(int level, boolean mixesPhases, int mostStates) {
    int usual = 16 << (2 * level);
    double few = Math.min(Math.pow(mostStates, 2 + Math.floorDiv(level + 1, 2)), 16.0 * usual);
    return new Proposals.Recipe(
        1 / Math.pow(10, 2 + level), (int) Math.min(1 << 16, Math.max(usual, few)), mixesPhases);
  }

  /**
   * The stages that may follow, in order.
   *
   * @param attempts every attempt at this kind of proposal
   */
  static List<Rung> ahead(
      List<ProposalStage> attempts, Function<ProposalStage, ProposalQuality> qualityOf) {
    List<ProposalStage> built =
        attempts.stream()
            .filter(ProposalStage::exists)
            .sorted(Comparator.comparingInt(ProposalStage::level))
            .toList();
    if (built.isEmpty()) {
      return List.of();
    }
    ProposalStage last = built.get(built.size() - 1);
    ProposalQuality quality = qualityOf.apply(last);
    // A build that far outran its forecast is a sign of influence over long distances.
    double doubt = attempts.stream().allMatch(ProposalStage::exists) ? 1 : 0.5;
    double spreadFall = Math.pow(USUAL_SPREAD_FALL, built.size() > 1 ? 1 : doubt);
    double gapFall = Math.pow(USUAL_GAP_FALL, built.size() > 1 ? 1 : doubt);
    double buildGrowth = usualGrowth(last.built());
    if (built.size() > 1) {
      ProposalStage before = built.get(built.size() - 2);
      ProposalQuality earlier = qualityOf.apply(before);
      int levels = last.level() - before.level();
      spreadFall = Math.min(spreadFall, trend(earlier.spread(), quality.spread(), levels));
      gapFall = Math.min(gapFall, trend(earlier.gap(), quality.gap(), levels));
      buildGrowth =
          Math.max(LEAST_BUILD_GROWTH, trend(last.built().nanos(), before.built().nanos(), levels));
    }
    List<Rung> rungs = new ArrayList<>();
    double nanos = last.built().nanos();
    for (int level = last.level() + 1; level < LEVELS && isOpen(attempts, level); level++) {
      nanos = Math.max(nanos * buildGrowth, leastNanos(attempts, level));
      buildGrowth *= BUILD_ACCELERATION;
      quality =
          new ProposalQuality(
              quality.spread() / spreadFall,
              quality.gap() / gapFall,
              quality.zeroLoss(),
              quality.weightNanos() * WEIGHT_GROWTH);
      rungs.add(new Rung(level, last.mixesPhases(), nanos, quality));
    }
    return rungs;
  }

  /**
   * A build that shares its buckets costs a few dozen weights, and grows slowly. One that shares
   * none costs a hundred or more.
   */
  private static double usualGrowth(ImportanceTasks.Built built) {
    return Math.max(
        LEAST_BUILD_GROWTH,
        UNSHARED_BUILD_GROWTH * Math.min(1, built.nanos() / built.weightNanos() / 100));
  }

  /** The ratio of two values for each level between them, or 1 if that is less or unknown. */
  private static double trend(double greater, double less, int levels) {
    double ratio = Math.pow(greater / less, 1.0 / levels);
    return ratio > 1 ? ratio : 1;
  }

  /**
   * More time may help a build that ran out of it. Any other obstacle only grows with the level.
   */
  static boolean isOpen(List<ProposalStage> attempts, int level) {
    return attempts.stream()
        .allMatch(
            stage -> stage.level() > level || stage.exists() || stage.met(Proposals.Obstacle.TIME));
  }

  /** What the builds that ran out of time have shown a level to need. */
  static double leastNanos(List<ProposalStage> attempts, int level) {
    return attempts.stream()
        .filter(stage -> stage.level() <= level && stage.met(Proposals.Obstacle.TIME))
        .mapToDouble(stage -> LATE_GROWTH * stage.built().nanos())
        .max()
        .orElse(0);
  }
}
