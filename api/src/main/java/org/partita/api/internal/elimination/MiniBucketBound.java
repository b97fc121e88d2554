package org.partita.api.internal.elimination;

import java.util.function.ObjDoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A bound U on Z, and a way to draw weights W that have mean Z and never exceed U. Threads may
 * share it. Each claim holds to within a factor {@code exp(allowance)}.
 */
public interface MiniBucketBound {
  /** ln U, which is minus infinity if Z is 0. */
  double logBound();

  double allowance();

  /** Whether no bucket was split, so that U is Z. */
  boolean isExact();

  /** The rounds of tightening that were worth doing. */
  int rounds();

  /** The variables that a whole draw visits. */
  int drawnVariables();

  /** A source of weights for one thread. */
  Drawer drawer(UniformRandomProvider random);

  /** A source of weighted states of the model, for one thread. */
  StateDrawer stateDrawer(UniformRandomProvider random);

  /**
   * Draws states with weights, so that weighted averages tend to those of the Gibbs distribution.
   * Weights are given as {@code ln(W / U)}.
   */
  interface StateDrawer {
    /**
     * One importance weight, as from {@link Drawer#draw}. If it is not 0, its state is written too.
     */
    double draw(double floor, int[] state);

    /**
     * The mean weight of a resampled population. Each living member is passed on, in an array that
     * is then reused, with its share of that weight.
     */
    double population(int size, ObjDoubleConsumer<int[]> members);

    /** The most by which rounding can move the log of a state's weight. */
    double allowance();

    /** The counted nanoseconds so far. */
    double nanos();
  }

  /** Draws independent weights, each as {@code ln(W / U)}. */
  interface Drawer {
    /**
     * One importance weight.
     *
     * @param floor a draw whose {@code W / U} falls below this goes on only by chance, and ends
     *     early otherwise
     */
    double draw(double floor);

    /** The weight of a population that is resampled between variables. It need not be below U. */
    double population(int size);

    /** The variables visited so far, added up over all draws and members of populations. */
    long visits();

    /** The counted nanoseconds of those visits. */
    double nanos();
  }
}
