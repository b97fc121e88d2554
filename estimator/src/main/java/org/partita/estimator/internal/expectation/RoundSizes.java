package org.partita.estimator.internal.expectation;

/**
 * How much of a job the next round does. Rounds at most double the work so far, so the stakes and
 * the forecast improve before most of it is spent, and a checkpoint holds few results.
 *
 * @param size the number of tasks
 * @param units the units of the job in each
 */
record RoundSizes(int size, long units) {
  private static final double FIRST_TASK_NANOS = 3e6;

  /** A round is cut into more tasks while each keeps this much work. */
  private static final double USUAL_TASK_NANOS = 2e8;

  private static final int MOST_TASKS = 64;

  /** The results of a round may hold about this many quantities in all. */
  private static final int MOST_RESULTS = 1 << 21;

  /** The sums of a task stay accurate up to this many pairs. */
  private static final double MOST_PAIRS = 0x1p22;

  /**
   * A round that is meant to be the last does this much more, and at least a share of the work so
   * far.
   */
  private static final double MARGIN = 1.05;

  private static final double LEAST_SHARE = 0.05;

  /**
   * The round for a job whose units cost so much, and give so many pairs that have weight.
   *
   * @param spent the counted nanoseconds that the job has had
   * @param needed those that it is expected to need still
   */
  static RoundSizes of(
      double unitNanos,
      double pairsInUnit,
      int quantities,
      double spent,
      double needed,
      double longestTask) {
    double nanos =
        Math.max(
            2 * FIRST_TASK_NANOS, Math.min(spent, Math.max(MARGIN * needed, LEAST_SHARE * spent)));
    double most = Math.max(4, Math.min(MOST_TASKS, MOST_RESULTS / Math.max(1, quantities)));
    double tasks =
        Math.min(most, nanos / Math.max(unitNanos, Math.min(USUAL_TASK_NANOS, longestTask)));
    int size = 2 * (int) Math.max(1, Math.ceil(tasks / 2));
    double units =
        Math.min(Math.min(nanos / size, longestTask) / unitNanos, MOST_PAIRS / pairsInUnit - 1);
    return new RoundSizes(size, (long) Math.max(1, Math.ceil(units)));
  }
}
