package org.partita.estimator.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.partita.api.EnergyRange;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.internal.Extremes;

/**
 * A span in the paper's setting: the energy is shifted, and flipped if need be, to be non-negative,
 * and {@code t = sign * beta} runs upwards. If no gap is known above 0, the energy is lifted too,
 * which adds 1 to q.
 *
 * @param unit the least positive energy, which the paper scales to 1
 * @param n the greatest energy, in that unit
 * @param mostMean a proven upper bound on the mean energy at the start, in that unit
 * @param leastMean a proven lower bound on the mean energy at the end, in that unit; may be 0
 * @param qBound a proven upper bound on {@code q = z(start) - z(end)}
 */
record Frame(
    Span span,
    int sign,
    double origin,
    double lift,
    double unit,
    double n,
    double mostMean,
    double leastMean,
    double qBound)
    implements Serializable {
  private static final int CELLS = 64;
  private static final double ROUNDING = 1e-11;

  /** The shift or the flip, whichever has the smaller bound on q. */
  static Frame best(Model model, Span span) {
    double[] betas = Schedule.evenKnots(model, span.betas().low(), span.betas().high(), CELLS);
    List<Interval> means = Arrays.stream(betas).mapToObj(model::meanEnergy).toList();
    return IntStream.of(1, -1)
        .mapToObj(sign -> of(model, span, sign, betas, means))
        .min(Comparator.comparingDouble(Frame::qBound))
        .orElseThrow();
  }

  private static Frame of(Model model, Span span, int sign, double[] betas, List<Interval> means) {
    EnergyRange range = model.energyRange();
    double origin = sign > 0 ? range.floor() : range.ceiling();
    double lift = Extremes.hasGap(range) ? 0 : 1 / span.betas().width();
    double unit = lift > 0 ? lift : range.gap();
    double slack = ROUNDING * (Math.abs(range.floor()) + Math.abs(range.ceiling()));
    IntToDoubleFunction most =
        i ->
            Math.min(
                    range.width(),
                    slack + (sign > 0 ? means.get(i).high() - origin : origin - means.get(i).low()))
                + lift;
    // q is the integral of the mean energy, which falls as t grows; so each cell is bounded at its
    // start.
    double qBound =
        IntStream.range(0, CELLS)
            .mapToDouble(i -> (betas[i + 1] - betas[i]) * most.applyAsDouble(sign > 0 ? i : i + 1))
            .sum();
    boolean attained =
        sign > 0
            ? range.floorAttained() && betas[0] >= 0
            : range.ceilingAttained() && betas[CELLS] <= 0;
    if (attained && lift == 0) {
      qBound = Math.min(qBound, model.logStates());
    }
    double least =
        Math.max(
                0,
                (sign > 0 ? means.get(CELLS).low() - origin : origin - means.get(0).high()) - slack)
            + lift;
    return new Frame(
        span,
        sign,
        origin,
        lift,
        unit,
        (range.width() + lift) / unit,
        most.applyAsDouble(sign > 0 ? 0 : CELLS) / unit,
        least / unit,
        qBound);
  }

  double start() {
    return Math.min(sign * span.from(), sign * span.to());
  }

  double end() {
    return Math.max(sign * span.from(), sign * span.to());
  }

  double energy(double modelEnergy) {
    return Math.max(0, sign * (modelEnergy - origin)) + lift;
  }

  /** The span's shifted log ratio for a value of q. */
  double logRatio(double q) {
    double rise = span.to() - span.from();
    return (sign * rise > 0 ? -q : q) + rise * (sign * lift + span.origin() - origin);
  }
}
