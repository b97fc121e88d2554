package org.partita.estimator.internal.run;

import org.partita.estimator.internal.problem.Settings;

/**
 * What a run may spend: what counts as cheap, what a proof is worth, when to give up, and what fits
 * in memory. All work is in counted nanoseconds of one core.
 *
 * @param timeLimit this run's limit in seconds, or infinity
 * @param firstTimeLimit that of the run which began the checkpoint. It steers the choices that a
 *     resumed run must repeat.
 * @param isResumable whether a later run may continue this one
 * @param proofSeconds the key {@code proof.max-work}
 */
public record WorkBudget(
    double timeLimit,
    double firstTimeLimit,
    boolean isResumable,
    double proofSeconds,
    boolean requiresProof) {
  /** Work that nobody minds waiting for. */
  public static final double CHEAP_NANOS = 3e9;

  /** The search for an order that tells whether a sum is cheap, and the one before a costly sum. */
  public static final double QUICK_SEARCH_NANOS = 6e7;

  public static final double THOROUGH_SEARCH_NANOS = 1.5e9;

  /** The trial that a sampler gets before a run does without it. */
  public static final double TRIAL_NANOS = 2e7;

  /** Without a time limit, work that has stopped making progress ends after this much. */
  public static final double PATIENCE_NANOS = 6e10;

  /** Even a required proof is given up if it would take a core more than about ten days. */
  private static final double MOST_PROOF_NANOS = 1e15;

  /**
   * A time limit is taken to be worth this many cores, since no choice may depend on the real
   * number.
   */
  private static final int ASSUMED_CORES = 2;

  /** Under a time limit, a task may take this share of it, or of the work so far. */
  private static final double LONGEST_TASK_SHARE = 1.0 / 6;

  /** A batch of proven samples may take ten times what is cheap, and a tenth of a time limit. */
  private static final double SAMPLE_FACTOR = 10;

  /** Beyond this share of the heap, tables would not fit beside everything else. */
  private static final double MOST_HEAP_SHARE = 0.5;

  public static WorkBudget of(Settings settings, Run run) {
    return new WorkBudget(
        run.stopwatch().limitSeconds(),
        settings.firstRun().timeLimit(),
        run.log().isKept(),
        settings.tables().proofSeconds(),
        settings.accuracy().requireProof());
  }

  public static boolean fitsHeap(double bytes) {
    return bytes <= tableBytes();
  }

  /** The heap that tables may take. */
  public static double tableBytes() {
    return MOST_HEAP_SHARE * (double) Runtime.getRuntime().maxMemory();
  }

  /** Whether the clock will end the run, so that nothing else need give up. */
  public boolean hasTimeLimit() {
    return Double.isFinite(timeLimit);
  }

  /** The budget of a part of the run that gets a share of its time, such as some rows of a band. */
  public WorkBudget share(double share) {
    return new WorkBudget(
        share * timeLimit, share * firstTimeLimit, isResumable, proofSeconds, requiresProof);
  }

  /** The same budget for work that need not end within the time limit. */
  public WorkBudget resumable() {
    return new WorkBudget(timeLimit, firstTimeLimit, true, proofSeconds, requiresProof);
  }

  /** Whether any work may go to a proof by elimination. */
  public boolean allowsElimination() {
    return proofSeconds > 0 || requiresProof;
  }

  /** The work that a proof is worth, where the run would otherwise have none. */
  public double proofNanos() {
    return hasTimeLimit()
        ? Math.min(MOST_PROOF_NANOS, ASSUMED_CORES * timeLimit * 1e9)
        : untimedProofNanos();
  }

  private double untimedProofNanos() {
    return requiresProof ? MOST_PROOF_NANOS : proofSeconds * 1e9;
  }

  /** The part of some work that may be done at once, before anything competes with it. */
  public double atOnce(double nanos) {
    return Math.min(nanos, Math.min(untimedProofNanos(), firstTimeLimit * 1e9));
  }

  /** The most that a batch of proven samples may cost, unless the user insists on them. */
  public double sampleNanos() {
    return Math.min(
        SAMPLE_FACTOR * CHEAP_NANOS, Math.max(CHEAP_NANOS, firstTimeLimit * 1e9 / SAMPLE_FACTOR));
  }

  /** An oracle with dearer batches still serves if the 64 samples of an upper end cost this. */
  public double upperEndNanos() {
    return Math.min(2 * PATIENCE_NANOS, firstTimeLimit * 1e9 / 2);
  }

  /**
   * The work that the run is expected to get in all. One that may be continued aims at the full
   * accuracy, whatever its time limit.
   */
  public double horizon(double workSoFar) {
    return isResumable ? Double.POSITIVE_INFINITY : Math.max(firstTimeLimit * 1e9, 2 * workSoFar);
  }

  /** The work that a task may take, if it is to end in time. */
  public double longestTask(double workSoFar) {
    return LONGEST_TASK_SHARE * Math.max(firstTimeLimit * 1e9, workSoFar);
  }
}
