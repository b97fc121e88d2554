package org.partita.samplers.internal.exact;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Interval;
import org.partita.api.Offer;
import org.partita.api.Packing;
import org.partita.api.internal.LogMath;
import org.partita.samplers.internal.lanes.LaneSamplers;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.Lazy;

/**
 * A bounding chain for heat-bath updates of independent sets (the hard-core model). It tracks which
 * vertices are certainly occupied, and which may be. Source: Haggstrom and Nelander, "Exact
 * sampling from anti-monotone systems", Statistica Neerlandica 52 (1998).
 */
public final class HardCoreBoundingChain implements BoundingChain {
  private static final int MAYBE = 1;
  private static final int SURELY = 2;

  private final Adjacency adjacency;
  private final int[] flags;
  private double occupation;

  private HardCoreBoundingChain(Adjacency adjacency) {
    this.adjacency = adjacency;
    this.flags = new int[adjacency.vertices()];
  }

  public static Offer offer(Packing model, Interval betas) {
    Lazy<Adjacency> adjacency = new Lazy<>(() -> Adjacency.of(model.graph()));
    return LaneSamplers.packing(
        model,
        betas,
        Offer.of(
            new CouplingFromThePast(
                model,
                () -> new HardCoreBoundingChain(adjacency.get()),
                20 + 6.0 * model.sites() + model.graph().edges(),
                "coupling from the past")));
  }

  @Override
  public void reset(double beta) {
    occupation = LogMath.logistic(-beta);
    Arrays.fill(flags, MAYBE);
  }

  @Override
  public void sweep(UniformRandomProvider random) {
    for (int site = 0; site < flags.length; site++) {
      int neighbourFlags = 0;
      for (int slot = adjacency.first()[site]; slot < adjacency.first()[site + 1]; slot++) {
        neighbourFlags |= flags[adjacency.neighbours()[slot]];
      }
      flags[site] =
          random.nextDouble() >= occupation || neighbourFlags >= SURELY
              ? 0
              : neighbourFlags == 0 ? MAYBE | SURELY : MAYBE;
    }
  }

  @Override
  public boolean hasCoalesced() {
    return Arrays.stream(flags).noneMatch(flag -> flag == MAYBE);
  }

  @Override
  public int[] state(UniformRandomProvider random) {
    return Arrays.stream(flags).map(flag -> flag & MAYBE).toArray();
  }
}
