package org.partita.api.internal;

import java.util.DoubleSummaryStatistics;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.EnergyRange;
import org.partita.api.FactorGraph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Packing;
import org.partita.api.SpinSystem;

/**
 * How far rounding can move beta times an energy. A sum of many terms can be off by one rounding
 * for each, and beta multiplies that straight into ln Z.
 *
 * @param magnitude the sum of the largest absolute values of the energy's terms
 * @param sumsExactly whether the terms are such round numbers that their sums need no rounding
 */
public record Rounding(double magnitude, long terms, boolean sumsExactly) {
  private static final double UNIT = 0x1p-53;

  /** An allowance, in roundings, for the sums that an estimator makes of the energies. */
  private static final int LATER_ROUNDINGS = 1000;

  public static Rounding of(Model model) {
    if (model instanceof SpinSystem spins) {
      Supplier<DoubleStream> terms =
          () ->
              DoubleStream.concat(
                  DoubleStream.concat(
                      DoubleStream.of(spins.offset()),
                      IntStream.range(0, spins.sites()).mapToDouble(spins::field)),
                  IntStream.range(0, spins.graph().edges()).mapToDouble(spins.graph()::weight));
      return of(terms.get(), terms.get().allMatch(Rounding::isRound));
    }
    if (model instanceof FactorGraph network) {
      return of(
          network.factors().stream().mapToDouble(factor -> factor.range().magnitude()), false);
    }
    EnergyRange range = model.energyRange();
    return of(
        DoubleStream.of(new Interval(range.floor(), range.ceiling()).magnitude()),
        model instanceof Packing);
  }

  private static Rounding of(DoubleStream terms, boolean round) {
    DoubleSummaryStatistics sizes =
        terms.map(Math::abs).filter(size -> size > 0).summaryStatistics();
    return new Rounding(sizes.getSum(), sizes.getCount(), round && sizes.getSum() < 0x1p42);
  }

  private static boolean isRound(double term) {
    return term * 0x1p10 == Math.rint(term * 0x1p10);
  }

  /** The error in an estimate, for a finite beta. */
  public double inEstimate(double beta) {
    return error(beta, LATER_ROUNDINGS + (sumsExactly ? 0 : terms));
  }

  /** The error in a plain sum of the terms, each times a finite beta. */
  public double inSum(double beta) {
    return error(beta, terms);
  }

  private double error(double beta, long roundings) {
    return Math.abs(beta) * magnitude * UNIT * (double) roundings;
  }
}
