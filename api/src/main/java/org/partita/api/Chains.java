package org.partita.api;

/**
 * Sixty-four Markov chains, called lanes, that move together for speed. Given their states, the
 * lanes must move independently: lanes that share random numbers void every guarantee.
 */
public interface Chains {
  int LANES = Long.SIZE;

  /** The mask of all lanes. */
  long ALL = -1L;

  /** Puts a state into every lane whose bit is set in {@code lanes}. */
  void load(long lanes, int[] state);

  /** Copies the state of a lane into {@code state}. */
  void read(int lane, int[] state);

  /** Moves each lane by {@code count} sweeps at its own finite beta. */
  void sweep(double[] betas, int count);

  /** Writes each lane's energy. */
  void energies(double[] energies);
}
