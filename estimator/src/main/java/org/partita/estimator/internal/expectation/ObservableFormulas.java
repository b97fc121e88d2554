package org.partita.estimator.internal.expectation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.partita.api.Model;
import org.partita.api.Packing;
import org.partita.api.internal.Rounding;
import org.partita.estimator.internal.confidence.PairSums;
import org.partita.estimator.internal.expectation.Moments.Kind;

/**
 * The observables at one beta, from the means of its {@link Moments}. A function of several means
 * gets its ends by interval arithmetic, and its standard error by the jackknife.
 *
 * @param energyOffset how much greater the user's energies are than those of the moments
 */
record ObservableFormulas(
    Model model, Moments moments, double energyOffset, MeanEstimator.Row row) {
  /** Covers the rounding of a formula's few operations on numbers up to 1. */
  private static final double ROUNDING = 16 * Rounding.UNIT;

  /** The observables by name, in the order in which they are shown. */
  Map<String, MeanValue> all() {
    double sites = Math.max(1, model.sites());
    double beta = row.beta();
    double span = moments.energySpan();
    Map<String, MeanValue> all = new LinkedHashMap<>();
    MeanValue energy =
        mean(Kind.ENERGY)
            .times(span, moments.energies().low() / sites)
            .times(1, energyOffset / sites);
    all.put("energyPerSite", energy);
    // At an infinite beta every state has the same energy.
    all.put(
        "heatCapacityPerSite",
        Double.isFinite(beta)
            ? variance(Kind.ENERGY, Kind.ENERGY_2).times(beta * span * beta * span * sites, 0)
            : MeanValue.exactly(0));
    if (model instanceof Packing) {
      all.put("density", energy);
    }
    if (moments.has(Kind.ABS_M)) {
      all.put("magnetization", magnetization());
      all.put("absMagnetization", mean(Kind.ABS_M));
      all.put("magnetization2", mean(Kind.M_2));
      all.put("magnetization4", mean(Kind.M_4));
      if (Double.isFinite(beta)) {
        all.put("susceptibility", variance(Kind.ABS_M, Kind.M_2).times(beta * sites, 0));
      }
      all.put("binder", binder(Kind.M_2, Kind.M_4));
    }
    if (moments.has(Kind.OVERLAP_2)) {
      all.put("overlap2", mean(Kind.OVERLAP_2));
      all.put("overlapBinder", binder(Kind.OVERLAP_2, Kind.OVERLAP_4));
    }
    return all;
  }

  private MeanValue mean(Kind kind) {
    return row.means().get(moments.indexOf(kind));
  }

  /** With two states and no field, flipping every spin changes no energy. */
  private MeanValue magnetization() {
    if (moments.has(Kind.SIGNED_M)) {
      return mean(Kind.SIGNED_M).times(2, -1);
    } else if (model.states(0) > 2) {
      return mean(Kind.ABS_M);
    }
    double lostField =
        Double.isFinite(row.beta())
            ? Math.expm1(2 * Math.abs(row.beta()) * Rounding.of(model).inputError())
            : 0;
    return new MeanValue(0, 0, 0 - Math.min(1, lostField), Math.min(1, lostField));
  }

  /** That of a quantity in [0, 1], so it is at most a quarter. */
  private MeanValue variance(Kind first, Kind second) {
    MeanValue mean = mean(first);
    MeanValue square = mean(second);
    return combined(
        first,
        second,
        (one, two) -> two - one * one,
        Math.max(0, square.provenLow() - mean.provenHigh() * mean.provenHigh() - ROUNDING),
        Math.min(0.25, square.provenHigh() - mean.provenLow() * mean.provenLow() + ROUNDING));
  }

  /** A fourth moment lies between the square of the second and the second itself. */
  private MeanValue binder(Kind second, Kind fourth) {
    MeanValue two = mean(second);
    MeanValue four = mean(fourth);
    double mostRatio = Math.min(four.provenHigh() / two.provenLow(), 1) / two.provenLow();
    double leastRatio = Math.max(1, four.provenLow() / two.provenHigh() / two.provenHigh());
    return combined(
        second,
        fourth,
        (square, fourthPower) -> 1 - fourthPower / (3 * square * square),
        two.provenLow() > 0
            ? 1 - mostRatio * (1 + ROUNDING) / 3 - ROUNDING
            : Double.NEGATIVE_INFINITY,
        (two.provenHigh() > 0 ? 1 - leastRatio * (1 - ROUNDING) / 3 : 2.0 / 3) + ROUNDING);
  }

  private MeanValue combined(
      Kind one, Kind other, DoubleBinaryOperator formula, double low, double high) {
    int first = moments.indexOf(one);
    int second = moments.indexOf(other);
    Optional<PairSums> sums = row.sums();
    // The estimates are not moved into their ends first, since the formula needs them to be
    // consistent.
    double value =
        sums.map(found -> formula.applyAsDouble(found.mean(first), found.mean(second)))
            .orElse(formula.applyAsDouble(mean(one).value(), mean(other).value()));
    double error =
        sums.map(
                found ->
                    found.stdError(means -> formula.applyAsDouble(means[first], means[second])))
            .orElse(0.0);
    return new MeanValue(
        Math.max(Math.min(low, high), Math.min(high, value)),
        error,
        Math.min(low, high),
        Math.max(low, high));
  }
}
