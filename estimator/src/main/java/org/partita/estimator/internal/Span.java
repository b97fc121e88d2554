package org.partita.estimator.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.partita.api.Anchor;
import org.partita.api.EnergyRange;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.Relaxation;
import org.partita.api.Spectrum;
import org.partita.api.internal.Extremes;
import org.partita.api.internal.LogMath;

/**
 * A finite range of beta whose log ratio answers a problem. Estimators measure energies from {@code
 * origin}, which keeps their sums small, and return that shifted log ratio.
 *
 * @param anchor the index of the model's anchor at {@code from}, or {@link #NO_ANCHOR} for a ratio
 * @param level the shifted ln Z at {@code from}
 * @param slack the most by which a stand-in for infinity and rounding can move the answer
 * @param logLeastWeight if Z at {@code to} stands in for a constrained sum, the log of that sum's
 *     least positive value; otherwise NaN
 */
record Span(
    double from,
    double to,
    int anchor,
    double origin,
    double level,
    double slack,
    double logLeastWeight)
    implements Serializable {
  static final int NO_ANCHOR = -1;
  private static final double STAND_IN_ERROR = Math.exp(-Relaxation.MARGIN);

  /**
   * The spans that answer a problem, one for each usable anchor, or just one if it needs no
   * sampling.
   */
  static List<Span> candidates(Model model, Problem problem, double logLeastWeight) {
    EnergyRange range = model.energyRange();
    double beta = problem.beta();
    if (problem.fromBeta().isPresent()) {
      return List.of(ratio(model, problem.fromBeta().getAsDouble(), beta));
    }
    List<Anchor> anchors = model.anchors();
    if (anchors.get(0).lnZ() == LogMath.ZERO) {
      return List.of(new Span(0, 0, 0, 0, LogMath.ZERO, 0, Double.NaN));
    }
    double to = finite(model, beta);
    List<Span> spans = new ArrayList<>();
    for (int index = 0; index < anchors.size(); index++) {
      Anchor anchor = anchors.get(index);
      if (Double.isFinite(anchor.beta())) {
        double origin = beta >= 0 ? range.floor() : range.ceiling();
        double from = range.width() == 0 ? to : anchor.beta();
        spans.add(
            new Span(
                from,
                to,
                index,
                origin,
                anchor.lnZ() + anchor.beta() * origin,
                0,
                Double.isInfinite(beta) && from != to ? leastWeight(model) : logLeastWeight));
      } else if (Extremes.hasGap(range)) {
        boolean same = beta == anchor.beta() || range.width() == 0;
        double from = same ? to : Math.max(to, standIn(model));
        spans.add(
            new Span(
                from,
                to,
                index,
                range.floor(),
                anchor.lnZ(),
                same ? 0 : STAND_IN_ERROR,
                Double.isInfinite(beta) && !same ? leastWeight(model) : logLeastWeight));
      }
    }
    return spans.stream().filter(Span::isEmpty).findFirst().map(List::of).orElse(spans);
  }

  private static Span ratio(Model model, double fromBeta, double beta) {
    EnergyRange range = model.energyRange();
    if (model.anchors().get(0).lnZ() == LogMath.ZERO) {
      throw new RefusalException("Z is 0 at every beta, so the ratio has no value.");
    }
    double from = finite(model, fromBeta);
    double to = finite(model, beta);
    for (double end : new double[] {fromBeta, beta}) {
      if (Double.isInfinite(end) && !(end > 0 ? range.floorAttained() : range.ceilingAttained())) {
        throw new RefusalException(
            "A ratio with an infinite beta needs a state of energy 0 that is known to exist. Estimate each ln Z by itself instead.");
      }
    }
    double origin = Math.max(from, to) > 0 ? range.floor() : range.ceiling();
    double slack =
        fromBeta != beta && Double.isInfinite(Math.abs(fromBeta) + Math.abs(beta))
            ? STAND_IN_ERROR
            : 0;
    return new Span(
        range.width() == 0 ? to : from, to, NO_ANCHOR, origin, from * origin, slack, Double.NaN);
  }

  /** A beta itself, or the finite stand-in for an infinite one. */
  static double finite(Model model, double beta) {
    if (Double.isFinite(beta)) {
      return beta;
    }
    Extremes.requireZero(model.energyRange(), beta);
    return model.energyRange().width() == 0 ? 0 : Math.copySign(standIn(model), beta);
  }

  /**
   * The beta at which all states off the extreme energy together weigh {@code exp(-MARGIN)} of one
   * state on it.
   */
  private static double standIn(Model model) {
    return (model.logStates() - leastWeight(model) + Relaxation.MARGIN) / model.energyRange().gap();
  }

  /** A state weighs 1, except in a spectrum, whose counts may be less. */
  private static double leastWeight(Model model) {
    return model instanceof Spectrum spectrum
        ? Math.min(0, Math.min(spectrum.logCount(0), spectrum.logCount(model.states(0) - 1)))
        : 0;
  }

  Span widened(double more) {
    return new Span(from, to, anchor, origin, level, slack + more, logLeastWeight);
  }

  /** Names the span in a task's label, so that a checkpoint cannot give a result to another one. */
  String label() {
    return anchor == NO_ANCHOR ? "ratio" : "anchor" + anchor;
  }

  boolean isEmpty() {
    return from == to;
  }

  Interval betas() {
    return Interval.between(from, to);
  }

  /** The answer at a beta of the span, from the shifted log ratio up to there. */
  double lnZ(double beta, double logRatio) {
    return level + logRatio - beta * origin;
  }

  /** Turns ends for the shifted log ratio into ends for the answer. */
  Ends answer(Ends ratio) {
    double low = lnZ(to, ratio.low()) - slack;
    double point = lnZ(to, ratio.point());
    double high = lnZ(to, ratio.high()) + slack;
    if (Double.isNaN(logLeastWeight)) {
      return new Ends(low, point, high);
    }
    // The constrained sum is 0, or at least the least weight.
    double excess = logLeastWeight - Relaxation.MARGIN;
    return new Ends(
        low < logLeastWeight - Relaxation.MARGIN / 2 || high < logLeastWeight
            ? LogMath.ZERO
            : LogMath.subtract(low, excess),
        point < logLeastWeight - Relaxation.MARGIN / 2 || high < logLeastWeight
            ? LogMath.ZERO
            : point,
        high);
  }

  /** Whether an upper end says that no state meets the constraints. */
  boolean findsNone(Ends answer) {
    return answer.high() < logLeastWeight;
  }
}
