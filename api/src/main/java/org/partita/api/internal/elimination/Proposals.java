package org.partita.api.internal.elimination;

import java.io.Serializable;

/** Builds proposals for one model at one beta. Equal recipes give equal proposals. */
public interface Proposals {
  /**
   * The proposal of a recipe.
   *
   * @throws GaveUp if no proposal comes of the recipe within the limits
   */
  Proposal build(Recipe recipe, Limits limits);

  /**
   * How close a proposal should be.
   *
   * @param tolerance terms of the log weight with a smaller standard deviation are dropped
   * @param core the most joint values of the neighbours over which a variable is summed in full
   * @param mixesPhases whether to look for ordered phases, and give each a part of its own
   */
  record Recipe(double tolerance, int core, boolean mixesPhases) implements Serializable {}

  /** Counted nanoseconds and bytes of heap. */
  record Limits(double nanos, double bytes) implements Serializable {
    public static final Limits NONE =
        new Limits(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    /**
     * Gives up a build that has passed a limit with some share of its variables done. One that is
     * more than half done gets more time.
     */
    public void check(double spentNanos, double heldBytes, double shareDone) {
      if ((spentNanos > nanos && spentNanos / shareDone > 2 * nanos) || heldBytes > bytes) {
        throw new GaveUp(heldBytes > bytes ? Obstacle.HEAP : Obstacle.TIME, spentNanos / shareDone);
      }
    }
  }

  /** Why a recipe gave no proposal. */
  enum Obstacle {
    TIME,
    HEAP,
    DIVERGED,
    ONE_PHASE
  }

  /** A build has stopped. It cost time, and nothing else. */
  final class GaveUp extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Obstacle obstacle;
    private final double neededNanos;

    public GaveUp(Obstacle obstacle, double neededNanos) {
      super(obstacle.name(), null, false, false);
      this.obstacle = obstacle;
      this.neededNanos = neededNanos;
    }

    public Obstacle obstacle() {
      return obstacle;
    }

    /** A guess at the counted nanoseconds of the whole build. */
    public double neededNanos() {
      return neededNanos;
    }
  }
}
