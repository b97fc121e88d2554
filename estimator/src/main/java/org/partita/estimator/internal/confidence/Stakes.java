package org.partita.estimator.internal.confidence;

/**
 * How much of a capital to put on each weight. Any stake that is fixed before its weight is drawn
 * gives valid bounds; these make the capital grow fastest at a trial value {@code aim} away from ln
 * Z.
 */
public final class Stakes {
  /** A weight of 0 then costs ln 64 at most. */
  static final double MOST = 63.0 / 64;

  private static final double MOST_BOUNDED = 0.9;

  private Stakes() {}

  /**
   * The stake of a direct or reciprocal bet.
   *
   * @param relativeVariance an estimate of a weight's variance over its squared mean
   * @param count the weights up to the end of this round. Even the first poor weight gets some
   *     stake, so that it gives some bound.
   */
  public static double unbounded(double aim, double relativeVariance, double count) {
    return Math.max(
        1 / (100 * count), Math.min(MOST, aim / Math.max(relativeVariance, Double.MIN_NORMAL)));
  }

  /** The stake of a bounded bet, where the bound is {@code e^gap} times Z. */
  public static double bounded(double aim, double relativeVariance, double gap) {
    return Math.min(MOST_BOUNDED, aim * headroom(aim, gap) / (relativeVariance + aim * aim));
  }

  /**
   * How far the bound is above the trial value, relative to that value. A bounded bet wins and
   * loses in inverse proportion to this.
   */
  public static double headroom(double aim, double gap) {
    return Math.max(Math.expm1(gap - aim), aim / 4);
  }

  /** About how much one weight adds to the log capital, at the stake above. */
  public static double growth(double aim, double relativeVariance) {
    return relativeVariance <= aim
        ? aim - relativeVariance / 2
        : aim * aim / (2 * relativeVariance);
  }
}
