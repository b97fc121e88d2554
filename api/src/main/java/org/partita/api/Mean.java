package org.partita.api;

/** The mean of some quantity under the Gibbs distribution, such as a probability or an energy. */
public interface Mean {
  /** The estimate. It is NaN if the run ended before it had one. */
  double value();

  /** The standard error of {@link #value}: 0 if that is exact, and NaN if it is unknown. */
  double stdError();

  /**
   * A lower end that holds together with every other proven end of its run, at the run's
   * confidence. Where nothing more is proven, it is the least value that the quantity can take.
   */
  double provenLow();

  /** The upper end that goes with {@link #provenLow}. */
  double provenHigh();
}
