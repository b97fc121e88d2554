package org.partita.samplers.internal.exact;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.lanes.LaneSamplers;
import org.partita.samplers.internal.support.Adjacency;
import org.partita.samplers.internal.support.Lazy;

/**
 * A bounding chain for heat-bath updates of a two-state model, with couplings and fields of any
 * sign. It tracks whether each site is certainly 0, certainly 1, or unknown.
 *
 * <p>The chain coalesces quickly only above the critical temperature. Source: Huber, "Perfect
 * sampling using bounding chains", Annals of Applied Probability 14 (2004).
 */
public final class IsingBoundingChain implements BoundingChain {
  private final SpinSystem model;
  private final Adjacency adjacency;

  /** For each site -1 or +1 if it is known to be 0 or 1, and 0 if it is unknown. */
  private final int[] known;

  private double beta;

  private IsingBoundingChain(SpinSystem model, Adjacency adjacency) {
    this.model = model;
    this.adjacency = adjacency;
    this.known = new int[model.sites()];
  }

  public static Offer offer(Model model, Interval betas) {
    if (!(model instanceof SpinSystem spins) || spins.states() != 2) {
      return Offer.declined("it needs a two-state pairwise model, or independent sets");
    } else if (Double.isInfinite(betas.magnitude())) {
      return Offer.declined("it needs a finite beta");
    }
    Lazy<Adjacency> adjacency = new Lazy<>(() -> Adjacency.of(spins.graph()));
    return LaneSamplers.twoState(
        spins,
        betas,
        Offer.of(
            new CouplingFromThePast(
                model,
                () -> new IsingBoundingChain(spins, adjacency.get()),
                20 + 12.0 * model.sites() + 3.0 * spins.graph().edges(),
                "coupling from the past")));
  }

  @Override
  public void reset(double beta) {
    this.beta = beta;
    Arrays.fill(known, 0);
  }

  @Override
  public void sweep(UniformRandomProvider random) {
    for (int site = 0; site < known.length; site++) {
      double localField = -model.field(site);
      double uncertainty = 0;
      for (int slot = adjacency.first()[site]; slot < adjacency.first()[site + 1]; slot++) {
        int value = known[adjacency.neighbours()[slot]];
        localField += adjacency.weights()[slot] * value;
        uncertainty += Math.abs(adjacency.weights()[slot]) * (~value & 1);
      }
      double uniform = random.nextDouble();
      double margin = beta * localField - Math.log(uniform / (1 - uniform));
      known[site] = Math.abs(margin) < Math.abs(beta) * uncertainty ? 0 : margin > 0 ? 1 : -1;
    }
  }

  @Override
  public boolean hasCoalesced() {
    return Arrays.stream(known).allMatch(value -> value != 0);
  }

  @Override
  public int[] state(UniformRandomProvider random) {
    return Arrays.stream(known).map(value -> (value + 1) / 2).toArray();
  }
}
