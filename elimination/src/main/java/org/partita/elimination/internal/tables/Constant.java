package org.partita.elimination.internal.tables;

import java.util.stream.DoubleStream;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Elimination;

/**
 * The log of the factor that has been taken out of a network's tables, and how much rounding has
 * been done on the way.
 *
 * <p>Every table is kept with its greatest log weight at 0, so sums of entries never cancel. An
 * operation on moderate entries has a small absolute error. One on huge entries has a small
 * relative error, which acts like a small relative change of beta, and is charged by the size of
 * the result.
 */
public final class Constant {
  private static final double MODERATE = 2000;

  private final double initial;
  private final double logStates;
  private final ExactSum taken;
  private boolean zero;
  private double absoluteError;
  private double relativeError;

  /** {@code initial} is the weight that a state would have if it were the best in every table. */
  Constant(double initial, double error, double logStates) {
    this(initial, logStates, new ExactSum());
    this.zero = initial == LogMath.ZERO;
    this.absoluteError = error;
    this.relativeError = 4 * Rounding.UNIT;
  }

  private Constant(double initial, double logStates, ExactSum taken) {
    this.initial = initial;
    this.logStates = logStates;
    this.taken = taken;
  }

  public Constant copy() {
    Constant copy = new Constant(initial, logStates, taken.plus(DoubleStream.empty()));
    copy.zero = zero;
    copy.absoluteError = absoluteError;
    copy.relativeError = relativeError;
    return copy;
  }

  /** Takes a factor out of the tables. */
  public void multiply(double log) {
    zero |= log == LogMath.ZERO;
    taken.add(zero ? 0 : log);
    absoluteError += zero ? 0 : 2 * Rounding.UNIT * Math.abs(log);
  }

  /**
   * Counts some roundings of each entry of a table of logs, whose finite entries have some
   * magnitude.
   */
  public void countRoundings(double count, double magnitude) {
    absoluteError += count * Rounding.UNIT * (1 + (magnitude <= MODERATE ? magnitude : 0));
    relativeError += magnitude <= MODERATE ? 0 : count * Rounding.UNIT;
  }

  void countError(double error) {
    absoluteError += error;
  }

  public boolean isZero() {
    return zero;
  }

  public double log() {
    return zero ? LogMath.ZERO : ModelTables.checked(initial + taken.value());
  }

  /** The error in ln Z, given that it lies at most {@code depth} below the initial constant. */
  public double error(double depth) {
    return zero
        ? 0
        : absoluteError
            + 2 * relativeError * (depth + 3 * logStates)
            + Rounding.inSum(initial, taken.value());
  }

  /** The answer, once every table has been summed into this constant. */
  public Elimination.Value value() {
    return new Elimination.Value(log(), error(Math.abs(taken.value())));
  }
}
