package org.partita.samplers.internal.lanes;

import java.util.Optional;
import java.util.function.DoubleFunction;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Packing;
import org.partita.api.SpinSystem;

/**
 * Replaces an exact sampler that draws one sample at a time by its form on 64 lanes. That needs all
 * samples to be at one beta, and degrees that are low enough for it to pay.
 */
public final class LaneSamplers {
  /** Lanes are used if all 64 cost less than this many single samples. */
  private static final int BREAK_EVEN = 16;

  private LaneSamplers() {}

  public static Offer twoState(SpinSystem model, Interval betas, Offer singly) {
    return faster(model, betas, singly, beta -> TwoStateLanes.recipe(model, beta));
  }

  public static Offer packing(Packing model, Interval betas, Offer singly) {
    return faster(
        model,
        betas,
        singly,
        beta ->
            model.kind() == Packing.Kind.MATCHINGS
                ? MatchingLanes.recipe(model.graph(), beta)
                : Optional.of(HardCoreLanes.recipe(model.graph(), beta)));
  }

  private static Offer faster(
      Model model,
      Interval betas,
      Offer singly,
      DoubleFunction<Optional<LaneCoupling.Recipe>> recipeAt) {
    if (betas.width() != 0 || !(singly instanceof Offer.Direct direct)) {
      return singly;
    }
    double mostNanos = BREAK_EVEN * direct.oracle().quote(betas, 0).sweepCost();
    return recipeAt
        .apply(betas.low())
        .filter(recipe -> recipe.sweepNanos() < mostNanos)
        .map(recipe -> Offer.of(new LaneCoupling(model, betas.low(), recipe, direct.oracle())))
        .orElse(singly);
  }
}
