package org.partita.api.internal.elimination;

import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * A distribution q on a model's states that can be drawn from and evaluated. It is positive
 * wherever the model's weight f is. Threads may share it.
 */
public interface Proposal {
  /**
   * Draws independent states, and returns {@code ln(f / q)} of each. The ratio has mean Z.
   *
   * @param states receives the states in turn, if they are wanted
   */
  double[] draw(int count, UniformRandomProvider random, @Nullable Consumer<int[]> states);

  /** {@code ln(f / q)} of each given state, which is minus infinity if the state is forbidden. */
  double[] logRatios(List<int[]> states);

  /** ln U. No ratio exceeds U, whether it is exact or as computed. */
  double logBound();

  /** The most by which a computed log ratio can be wrong. */
  double allowance();

  /** The phases over which q is a mixture. */
  int parts();

  /** The counted nanoseconds that the build took. */
  double buildNanos();

  /** The counted nanoseconds to draw or evaluate one state among many. */
  double weightNanos();

  /** Roughly the heap that it holds. */
  double bytes();
}
