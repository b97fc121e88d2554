package org.partita;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.estimator.internal.spectrum.SpectrumResult;

/**
 * How many states a model has at each energy. It is either exact, or an estimate with standard
 * errors and no guarantee.
 */
public final class DensityOfStates {
  private final SpectrumResult result;

  DensityOfStates(SpectrumResult result) {
    this.result = result;
  }

  /**
   * The states at one energy, or in one bin with that mean energy.
   *
   * @param logCount the natural log of their number
   * @param stdError the standard error of {@code logCount}
   * @param count their number, if it is exact
   */
  public record Level(
      double energy, double logCount, double stdError, Optional<BigInteger> count) {}

  /** The levels in order of energy. */
  public List<Level> levels() {
    return result.levels().stream()
        .map(level -> new Level(level.energy(), level.logCount(), level.stdError(), level.count()))
        .toList();
  }

  /** {@code UNPROVEN} for an estimate. */
  public Guarantee guarantee() {
    return result.guarantee();
  }

  /** The stretches of energy in which an estimate met no state, though one may exist. */
  public List<Interval> unseen() {
    return List.copyOf(result.unseen());
  }

  public Cost cost() {
    return result.cost();
  }

  public List<String> warnings() {
    return List.copyOf(result.warnings());
  }

  @Override
  public String toString() {
    return "DensityOfStates[" + result.levels().size() + " levels, " + guarantee().label() + "]";
  }
}
