package org.partita.estimator.internal.expectation;

import java.util.function.ToDoubleFunction;
import org.partita.api.BadInputException;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.internal.Rounding;

/** A user's function of the state, with the range that the user has declared for it. */
record StateFunction(ToDoubleFunction<int[]> function, Interval range, int sites)
    implements Quantities {
  /** The function is taken to read each site once. */
  private static final double NANOS_PER_SITE = 3;

  @Override
  public int size() {
    return 1;
  }

  @Override
  public double span(int quantity) {
    return range.width();
  }

  @Override
  public double error() {
    return 4 * Rounding.UNIT;
  }

  @Override
  public double nanos() {
    return NANOS_PER_SITE * sites;
  }

  @Override
  public Measure on(Model model) {
    return (replicas, totals) -> {
      // The function gets a copy, so that it cannot change a chain.
      double value = function.applyAsDouble(replicas[0].clone());
      if (!(range.low() <= value && value <= range.high())) {
        throw new BadInputException(
            "The function gave "
                + value
                + ", which is outside its declared range of "
                + range.low()
                + " to "
                + range.high()
                + ".");
      }
      totals[0] += range.width() == 0 ? 0 : (value - range.low()) / range.width();
    };
  }
}
