package org.partita.api;

import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;

/** Runs a {@link Move} on each lane in turn. */
record MoveKernel(Model model, Supplier<Move> moves) implements Kernel {
  private static final double NANOS_PER_SITE = 20;

  @Override
  public double sweepCost() {
    return NANOS_PER_SITE * model.sites();
  }

  @Override
  public Chains newChains(UniformRandomProvider random) {
    Move move = moves.get();
    int[][] states = new int[Chains.LANES][model.sites()];
    return new Chains() {
      @Override
      public void load(long lanes, int[] state) {
        for (long rest = lanes; rest != 0; rest &= rest - 1) {
          System.arraycopy(state, 0, states[Long.numberOfTrailingZeros(rest)], 0, state.length);
        }
      }

      @Override
      public void read(int lane, int[] state) {
        System.arraycopy(states[lane], 0, state, 0, state.length);
      }

      @Override
      public void sweep(double[] betas, int count) {
        for (int lane = 0; lane < LANES; lane++) {
          for (int i = 0; i < count; i++) {
            move.sweep(states[lane], betas[lane], random);
          }
        }
      }

      @Override
      public void energies(double[] energies) {
        for (int lane = 0; lane < LANES; lane++) {
          energies[lane] = model.energy(states[lane]);
        }
      }
    };
  }
}
