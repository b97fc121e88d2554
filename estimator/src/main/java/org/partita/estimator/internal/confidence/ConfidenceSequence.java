package org.partita.estimator.internal.confidence;

import java.util.Set;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;
import org.partita.api.Guarantee;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.Ends;

/**
 * An interval for ln Z that holds at all times at once, with one running bound for each end.
 *
 * <p>It knows a source of weights by its name alone. Each end may fail with probability {@code
 * delta / 2}. A tenth of that is kept back for breaks, which are resumes by a version of Partita
 * that cannot redo the tasks that were in flight. docs/bracket.md has the proof.
 */
public final class ConfidenceSequence {
  private static final double RESERVE = 0.1;

  /** More than the rounding in a log capital, which is a sum of small terms. */
  private static final double THRESHOLD_MARGIN = 1e-6;

  private final double delta;
  private final RunningBound lower;
  private final RunningBound upper;
  private double logThreshold;
  private int breaks;
  private boolean hasWeights;
  private double logLeastWeight = LogMath.ZERO;
  private double fixedPoint = Double.NaN;
  private double fixedStakes;

  public ConfidenceSequence(double delta) {
    this.delta = delta;
    this.logThreshold = logThreshold(delta, 0);
    this.lower = new RunningBound(End.LOWER, logThreshold);
    this.upper = new RunningBound(End.UPPER, logThreshold);
  }

  /**
   * The log of the capital at which a trial value is ruled out. A break may hide a loss, so the log
   * capital after k of them is only known to be below a sum of k + 1 unit exponentials.
   */
  static double logThreshold(double delta, int breaks) {
    if (breaks == 0) {
      return Math.log(2 / ((1 - RESERVE) * delta)) + THRESHOLD_MARGIN;
    }
    double tail = RESERVE * delta / (breaks * (breaks + 1.0)) / 2;
    return new BrentSolver(1e-9)
            .solve(
                1000,
                a -> Gamma.regularizedGammaQ(breaks + 1.0, a) / tail - 1,
                0,
                4.0 * breaks + 200)
        + THRESHOLD_MARGIN;
  }

  public double logThreshold() {
    return logThreshold;
  }

  public void addBreak() {
    refresh();
    logThreshold = logThreshold(delta, ++breaks);
  }

  /**
   * Says that lower bounds are on a stand-in for a sum under constraints; see {@link
   * Ends#underConstraints}.
   */
  public void standsIn(double logLeastWeight) {
    this.logLeastWeight = Math.max(this.logLeastWeight, logLeastWeight);
  }

  public void add(String source, Bet bet, Weights weights) {
    hasWeights = true;
    bound(bet.kind().end).add(source, bet, weights, logThreshold);
    upper.dropIfPast(lower.at(Guarantee.UNPROVEN));
  }

  public void add(String source, FixedEnds fixed) {
    lower.fix(source, fixed.ends().low(), fixed.lowBasis(), fixed.settled());
    upper.fix(source, fixed.ends().high(), fixed.highBasis(), fixed.settled());
    standsIn(fixed.logLeastWeight());
    if (!Double.isNaN(fixed.ends().point())) {
      fixedPoint = fixed.ends().point();
      fixedStakes = fixed.stakes();
    }
  }

  /** Brings the ends up to date with every weight. */
  public void refresh() {
    lower.refresh(logThreshold);
    upper.refresh(logThreshold);
  }

  private RunningBound bound(End end) {
    return end == End.LOWER ? lower : upper;
  }

  /** The tightest ends that rest on nothing weaker than a basis. They may cross. */
  public Ends shown(Guarantee basis) {
    return new Ends(lower.at(basis), point(), upper.at(basis)).underConstraints(logLeastWeight);
  }

  /** The sources whose work gave one of those ends. */
  public Set<String> sources(End end, Guarantee basis) {
    return bound(end).sources(basis);
  }

  /** Whether any weight has been placed, even one of 0. */
  public boolean hasWeights() {
    return hasWeights;
  }

  /** What the ends within a basis really rest on. */
  public Guarantee basisOf(Guarantee within) {
    return Trust.weakest(lower.basisOf(within), upper.basisOf(within));
  }

  /** Unproven ends are of use unless the other weights contradict them. */
  public Guarantee weakestUsable() {
    boolean refuted =
        upper.isHeadingPast(lower.at(Guarantee.ASSUMED))
            || upper.at(Guarantee.UNPROVEN) < lower.at(Guarantee.UNPROVEN);
    return refuted && upper.basisOf(Guarantee.UNPROVEN) == Guarantee.UNPROVEN
        ? Guarantee.ASSUMED
        : Guarantee.UNPROVEN;
  }

  /**
   * Whether, with no unproven weight, the ends are narrow enough, or cross, or show that Z is 0.
   */
  public boolean isSettled(double tolerance) {
    Ends ends = shown(Guarantee.ASSUMED);
    return ends.isWithin(tolerance) || ends.low() > ends.high() || findsNone(ends);
  }

  /** Whether an upper end is below the weight of any one allowed state. */
  public boolean findsNone(Ends ends) {
    return ends.high() < logLeastWeight || ends.high() == LogMath.ZERO;
  }

  /** Whether the ends from all weights fix ln Z to within a tolerance. */
  public boolean meets(double tolerance) {
    return shown(Guarantee.UNPROVEN).isWithin(tolerance)
        && !upper.isHeadingPast(lower.at(Guarantee.UNPROVEN))
        && !lower.isHeadingPast(upper.at(Guarantee.UNPROVEN));
  }

  /**
   * How much the log capital for some weights must still grow, for its end to come within {@code
   * aim} of the estimate.
   */
  public double shortfall(End end, Guarantee basis, double aim) {
    double target = point() - end.inwards * aim;
    return Double.isFinite(target)
        ? Math.max(0, logThreshold - bound(end).capital(basis).logAt(target))
        : logThreshold;
  }

  /**
   * While the two kinds of weight agree, both estimate Z alike. Once they are far apart, only
   * direct weights can be trusted not to overshoot.
   */
  private double point() {
    Capital direct = lower.mainCapital();
    Capital reciprocal = upper.mainCapital();
    if (!Double.isNaN(fixedPoint) && fixedStakes >= direct.stakes()) {
      return fixedPoint;
    }
    if (direct.stakes() == 0) {
      return reciprocal.estimate();
    }
    double difference = reciprocal.estimate() - direct.estimate();
    return direct.estimate()
        + (Math.abs(difference) < 1
            ? difference * reciprocal.stakes() / (direct.stakes() + reciprocal.stakes())
            : 0);
  }
}
