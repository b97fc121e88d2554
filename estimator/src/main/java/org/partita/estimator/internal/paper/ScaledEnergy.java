package org.partita.estimator.internal.paper;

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
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.BetaGrid;

/**
 * An annealing range in the paper's setting: the energy is shifted, and flipped if need be, to be
 * non-negative, and {@code t = sign * beta} runs upwards. If no gap is known above 0, the energy is
 * lifted too, which adds 1 to q.
 *
 * @param unit the least positive energy, which the paper scales to 1
 * @param n the greatest energy, in that unit
 * @param mostMean a proven upper bound on the mean energy at the start, in that unit
 * @param leastMean a proven lower bound on the mean energy at the end, in that unit; may be 0
 * @param qBound a proven upper bound on {@code q = z(start) - z(end)}
 */
public record ScaledEnergy(
    AnnealingRange range,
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
  static ScaledEnergy best(Model model, AnnealingRange range) {
    double[] betas = BetaGrid.knots(model, range.betas().low(), range.betas().high(), CELLS);
    List<Interval> means = Arrays.stream(betas).mapToObj(model::meanEnergy).toList();
    return IntStream.of(1, -1)
        .mapToObj(sign -> of(model, range, sign, betas, means))
        .min(Comparator.comparingDouble(ScaledEnergy::qBound))
        .orElseThrow();
  }

  private static ScaledEnergy of(
      Model model, AnnealingRange range, int sign, double[] betas, List<Interval> means) {
    EnergyRange limits = model.energyRange();
    double origin = sign > 0 ? limits.floor() : limits.ceiling();
    double lift = Extremes.hasGap(model) ? 0 : 1 / range.betas().width();
    double unit = lift > 0 ? lift : limits.gap();
    double slack = ROUNDING * (Math.abs(limits.floor()) + Math.abs(limits.ceiling()));
    IntToDoubleFunction most =
        i ->
            Math.min(
                    limits.width(),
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
            ? limits.floorAttained() && betas[0] >= 0
            : limits.ceilingAttained() && betas[CELLS] <= 0;
    if (attained && lift == 0) {
      qBound = Math.min(qBound, model.logStates());
    }
    double least =
        Math.max(
                0,
                (sign > 0 ? means.get(CELLS).low() - origin : origin - means.get(0).high()) - slack)
            + lift;
    return new ScaledEnergy(
        range,
        sign,
        origin,
        lift,
        unit,
        (limits.width() + lift) / unit,
        most.applyAsDouble(sign > 0 ? 0 : CELLS) / unit,
        least / unit,
        qBound);
  }

  /** The paper's {@code beta_min}. */
  double start() {
    return Math.min(sign * range.from(), sign * range.to());
  }

  /** The paper's {@code beta_max}. */
  double end() {
    return Math.max(sign * range.from(), sign * range.to());
  }

  /** The paper's H for an energy of the model. */
  double energy(double modelEnergy) {
    return Math.max(0, sign * (modelEnergy - origin)) + lift;
  }

  /** The range's shifted log ratio for a value of q. */
  double logRatio(double q) {
    return (runsUpwards() ? -q : q) + shiftOfRatio();
  }

  /** The paper's betas for the model's own, or the reverse. */
  double[] flipped(double[] betas) {
    return Arrays.stream(betas).map(beta -> sign * beta + 0.0).toArray();
  }

  /** A schedule of the paper's betas as the model's own, from the start of the range to its end. */
  double[] alongRange(double[] schedule) {
    double[] betas = flipped(schedule);
    return runsUpwards()
        ? betas
        : IntStream.range(0, betas.length).mapToDouble(i -> betas[betas.length - 1 - i]).toArray();
  }

  /**
   * The paper's two sums, from those that were taken along the range with energies from its origin.
   */
  PairedProduct.Sums inPaperTerms(double logW, double logV) {
    double half = shiftOfRatio() / 2;
    return runsUpwards()
        ? new PairedProduct.Sums(logW - half, logV + half)
        : new PairedProduct.Sums(logV + half, logW - half);
  }

  private boolean runsUpwards() {
    return sign * (range.to() - range.from()) > 0;
  }

  /**
   * What measuring energies from the range's origin, and not as the paper does, adds to the log
   * ratio.
   */
  private double shiftOfRatio() {
    return (range.to() - range.from()) * (sign * lift + range.origin() - origin);
  }
}
