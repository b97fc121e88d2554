package org.partita.estimator.internal.source.minibucket;

import java.util.List;
import java.util.stream.DoubleStream;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.End;
import org.partita.estimator.internal.confidence.Stakes;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.source.PlanningState;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.TaskPlan;

/**
 * Plans the draws and populations from one set of mini-bucket tables: how many, and at what stakes.
 */
final class MiniBucketDraws {
  /** A floor of this many times the tolerance hardly adds to the draws that are needed. */
  private static final double FLOOR_SHARE = 0.25;

  /**
   * A wider gap, or an unknown one, is planned for as this, so that its exponential stays finite.
   */
  private static final double WIDEST_GAP = 300;

  private static final int FIRST_DRAWS = 256;

  private static final double DRAW_TASK_NANOS = 1.5e8;

  private static final int FIRST_POPULATION = 128;

  private static final int POPULATIONS_PER_ROUND = 4;

  private static final double MOST_POPULATION_NANOS = 1e9;

  private static final double MOST_POPULATION_VALUES = 3e7;

  private static final int MOST_POPULATION = 1 << 17;

  private final SourceSetup setup;
  private final PlanningState now;
  private final MiniBucketStage stage;
  private final Guarantee ofDraws;
  private final double populationCount;
  private final double gap;

  /**
   * {@code populationCount} is the number of populations that the run has drawn from any tables.
   */
  MiniBucketDraws(
      SourceSetup setup, PlanningState now, MiniBucketStage stage, double populationCount) {
    this.setup = setup;
    this.now = now;
    this.stage = stage;
    this.ofDraws = setup.trust().ofOwnDraws();
    this.populationCount = populationCount;
    this.gap = estimateGap();
  }

  double gap() {
    return gap;
  }

  /** The counted work of the draws that would bring both ends close enough. */
  double nanosToConverge() {
    return drawsNeeded() * stage.nanosPerDraw(gap, floor());
  }

  /**
   * A few small populations, which show roughly how far U is above Z. If they cost little beside
   * the tables, they claim the lead, so that no other source gets it for want of this forecast.
   */
  RoundRequest firstPopulations(double buildNanos) {
    double nanos = POPULATIONS_PER_ROUND * FIRST_POPULATION * stage.memberNanos();
    double remaining = nanos < buildNanos / 10 ? nanos : Double.POSITIVE_INFINITY;
    return populations(FIRST_POPULATION, true, new RoundRequest.Prospect(true, remaining, 1));
  }

  /**
   * Populations sharpen the lower end and the estimate, and draws lower the upper end by the log of
   * their number.
   */
  RoundRequest withoutProof(boolean drawsAreDue) {
    RoundRequest.Prospect prospect =
        new RoundRequest.Prospect(
            false,
            Double.POSITIVE_INFINITY,
            stage.populationVariance() < 100 || stage.populationSize() < largestPopulation()
                ? 1
                : 0.2);
    if (drawsAreDue) {
      return draws(prospect);
    }
    int size =
        stage.populationVariance() > 1
            ? Math.min(4 * stage.populationSize(), largestPopulation())
            : stage.populationSize();
    return populations(Math.max(size, stage.populationSize()), false, prospect);
  }

  private int largestPopulation() {
    double most =
        Math.min(
            Math.min(MOST_POPULATION_NANOS, now.longestTask() / 4) / stage.memberNanos(),
            MOST_POPULATION_VALUES / Math.max(1, setup.context().model().sites()));
    return Integer.highestOneBit((int) Math.max(2, Math.min(MOST_POPULATION, most)));
  }

  /** ln U less the stage estimate of ln Z; infinite while no weight has been positive. */
  private double estimateGap() {
    Ends known = now.evidence().shown(Guarantee.ASSUMED);
    double estimate =
        DoubleStream.of(stage.estimate(), known.low(), known.point())
            .filter(Double::isFinite)
            .max()
            .orElse(LogMath.ZERO);
    return Math.max(1e-9, stage.logBound() - estimate);
  }

  private double floor() {
    return FLOOR_SHARE * now.tolerance();
  }

  /** The draws that the slower end still needs. */
  private double drawsNeeded() {
    double aim = now.tolerance();
    double variance = stage.drawVariance(gap, floor());
    double upperStake = Stakes.bounded(aim, variance, gap);
    double upperGrowth = upperStake * aim / Stakes.headroom(aim, gap) / 1.5;
    double needed =
        Math.max(
            now.evidence().shortfall(End.UPPER, ofDraws, aim) / upperGrowth,
            now.evidence().shortfall(End.LOWER, ofDraws, aim) / Stakes.growth(aim, variance));
    return Double.isNaN(needed) ? Double.POSITIVE_INFINITY : Math.max(needed, stage.draws() / 10);
  }

  /**
   * A round at most triples the draws, since many draws at a poor stake lose more than is ever won
   * back.
   */
  RoundRequest draws(RoundRequest.Prospect prospect) {
    double each = stage.nanosPerDraw(gap, floor());
    double needed = drawsNeeded();
    double total = Math.max(FIRST_DRAWS, Math.min(2 * stage.draws(), needed));
    int size = 2 * (int) Math.min(1 << 16, Math.ceil(total * each / DRAW_TASK_NANOS / 2));
    long count = (long) Math.ceil(Math.min(total / size, 2 * DRAW_TASK_NANOS / each));
    double assumedGap = Math.min(gap, WIDEST_GAP);
    double variance = stage.drawVariance(assumedGap, floor());
    double allowance = stage.built.allowance();
    List<Bet> bets =
        List.of(
            new Bet(
                Bet.Kind.DIRECT,
                ofDraws,
                Stakes.unbounded(now.tolerance(), variance, stage.draws() + total),
                allowance,
                0,
                0),
            new Bet(
                Bet.Kind.BOUNDED,
                ofDraws,
                Stakes.bounded(now.tolerance(), variance, assumedGap),
                allowance,
                stage.logBound(),
                0));
    TaskPlan plan = plan(bets, (double) count * each, MiniBucketTasks.Kind.DRAWS, count, floor());
    return new RoundRequest(
        List.of(plan),
        size,
        prospect.proves() && stage.draws() == 0,
        prospect,
        () ->
            forecast(
                each,
                prospect.proves()
                    ? needed
                    : Math.min(now.budget().proofNanos(), MiniBucketSource.PATIENCE_NANOS) / each));
  }

  private Cost forecast(double nanosPerDraw, double draws) {
    long trial = (long) Math.ceil(DRAW_TASK_NANOS / 4 / nanosPerDraw);
    double seconds =
        setup
            .run()
            .secondsPerTask(
                setup.context(),
                new MiniBucketTasks.Running(job(MiniBucketTasks.Kind.DRAWS, trial, floor()), 0));
    return new Cost(
        0,
        (long) (draws * nanosPerDraw / stage.memberNanos() * stage.built.drawnVariables()),
        draws / (double) trial * seconds);
  }

  private RoundRequest populations(int wanted, boolean isPilot, RoundRequest.Prospect prospect) {
    int size = isPilot ? Math.min(wanted, largestPopulation()) : wanted;
    double nanos = size * stage.memberNanos();
    double variance =
        stage.populations() == 0
            ? Double.POSITIVE_INFINITY
            : Math.expm1(
                Math.log1p(stage.populationVariance())
                    * Math.sqrt((double) stage.populationSize() / size));
    double aim =
        Math.max(
            now.tolerance(),
            Math.min(
                1,
                Math.sqrt(4 * now.evidence().logThreshold() * variance * nanos / now.horizon())));
    int count =
        Math.max(
            POPULATIONS_PER_ROUND,
            size == stage.populationSize()
                ? 2 * (int) Math.min(stage.populations() / 2.0, MOST_POPULATION_NANOS / nanos)
                : 0);
    Bet bet =
        new Bet(
            Bet.Kind.DIRECT,
            ofDraws,
            Stakes.unbounded(
                Double.isNaN(aim) ? now.tolerance() : aim, variance, populationCount + count),
            stage.built.allowance(),
            0,
            0);
    return new RoundRequest(
        List.of(plan(List.of(bet), nanos, MiniBucketTasks.Kind.POPULATION, size, 0)),
        count,
        isPilot,
        prospect,
        () ->
            new Cost(
                0,
                0,
                Math.min(now.budget().proofNanos(), MiniBucketSource.PATIENCE_NANOS)
                    / 1e9
                    / setup.run().parallelism()));
  }

  private TaskPlan plan(
      List<Bet> bets, double nanos, MiniBucketTasks.Kind kind, long count, double floor) {
    return TaskPlan.forRow(now.row(), bets, nanos, job(kind, count, floor));
  }

  private MiniBucketTasks.Job job(MiniBucketTasks.Kind kind, long count, double floor) {
    return new MiniBucketTasks.Job(
        kind,
        setup.problem().betas().get(now.row()),
        stage.recipe,
        count,
        floor,
        stage.logBound(),
        ofDraws);
  }
}
