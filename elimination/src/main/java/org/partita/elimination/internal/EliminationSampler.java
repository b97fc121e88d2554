package org.partita.elimination.internal;

import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.SamplerProvider;
import org.partita.api.Spectrum;
import org.partita.api.internal.elimination.KeepsConstraints;

/** Provides {@code elimination}. */
public final class EliminationSampler implements SamplerProvider, KeepsConstraints {
  private static final int DEFAULT_ENTRIES = 1 << 22;
  private static final double MOST_PREPARATION_NANOS = 3e9;

  @Override
  public String name() {
    return "elimination";
  }

  @Override
  public String summary() {
    return "exact: draws from the tables of variable elimination, by rejection if they were split";
  }

  @Override
  public Offer offer(Model model, Interval betas, Options options) {
    if (model instanceof Spectrum) {
      return Offer.declined("a spectrum has its own sampler");
    } else if (new TableEliminator().preparationNanos(model) > MOST_PREPARATION_NANOS) {
      return Offer.declined("the model's tables are too many or too large");
    }
    return Offer.of(
        new EliminationOracle(
            model, betas, options.integer("max-entries", DEFAULT_ENTRIES, 1, 1 << 30)));
  }
}
