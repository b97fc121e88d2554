package org.partita.api;

/**
 * A density of states. Its one site is the energy level, and each level counts as many times as it
 * has states, so kernels that weigh every state alike do not apply.
 */
public interface Spectrum extends Model {
  double levelEnergy(int level);

  /** The natural log of the number of states at a level. */
  double logCount(int level);

  @Override
  default double energy(int[] state) {
    return levelEnergy(state[0]);
  }
}
