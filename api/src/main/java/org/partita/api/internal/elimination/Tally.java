package org.partita.api.internal.elimination;

import java.math.BigInteger;
import java.util.List;

/**
 * A count of states in whole numbers, by variable elimination. Nothing large is allocated until it
 * is asked for its levels.
 */
public interface Tally {
  /** {@code counts.get(k)} states have the energy {@code lowest + k unit}. */
  record Levels(double lowest, double unit, List<BigInteger> counts) {}

  Elimination.Size size();

  Levels levels(Parallel parallel);
}
