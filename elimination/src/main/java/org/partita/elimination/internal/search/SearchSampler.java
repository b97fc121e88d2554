package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.SamplerProvider;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Projection;
import org.partita.api.internal.elimination.KeepsConstraints;

/** Provides {@code search}: exact samples at one beta, from the record of a finished search. */
public final class SearchSampler implements SamplerProvider, KeepsConstraints {
  private static final int DEFAULT_SECONDS = 30;
  private static final double NANOS_PER_SITE = 40;

  /** A search that is not promising quotes more, so that tables are tried before it. */
  private static final double LONG_SHOT_FACTOR = 4;

  @Override
  public String name() {
    return "search";
  }

  @Override
  public String summary() {
    return "exact: draws from the record of a search, for formulas and other models with zeros";
  }

  @Override
  public Offer offer(Model model, Interval betas, Options options) {
    double capNanos = 1e9 * options.integer("max-seconds", DEFAULT_SECONDS, 1, Integer.MAX_VALUE);
    Optional<Constraints> constraints = Constraints.of(model, betas.low());
    if (betas.width() != 0) {
      return Offer.declined("it serves one beta at a time");
    } else if (constraints.isEmpty() || constraints.get().isHopeless(model)) {
      return Offer.declined("it needs a formula, a network with zeros, or a small packing");
    }
    double perSite =
        constraints.get().isPromising(model) ? NANOS_PER_SITE : LONG_SHOT_FACTOR * NANOS_PER_SITE;
    return Offer.of(new Recorded(model, betas.low(), capNanos, perSite * (model.sites() + 1)));
  }

  private static final class Recorded implements Oracle {
    private final Model model;
    private final double beta;
    private final double capNanos;
    private final double sampleNanos;
    private @Nullable SearchedModel searched;

    Recorded(Model model, double beta, double capNanos, double sampleNanos) {
      this.model = model;
      this.beta = beta;
      this.capNanos = capNanos;
      this.sampleNanos = sampleNanos;
    }

    @Override
    public Quote quote(Interval betas, double distance) {
      return new Quote(0, 0, sampleNanos, true, "a search with a cache of components");
    }

    @Override
    public Batch draw(Request request, UniformRandomProvider random) {
      SearchedModel.Sampler sampler = sampler();
      List<int[]> states = new ArrayList<>();
      for (int i = 0; i < request.betas().length; i++) {
        Cancellation.check();
        states.add(sampler.draw().apply(random));
      }
      return new Batch(
          states.stream().mapToDouble(state -> Projection.energyOfSample(model, state)).toArray(),
          request.wantsStates() ? states : List.of(),
          0,
          states.size());
    }

    private synchronized SearchedModel.Sampler sampler() {
      searched =
          searched == null
              ? new SearchedModel(model, beta, PausedSearch.Options.usual())
              : searched;
      SearchedModel.Sampler sampler =
          searched
              .samplerWithin(capNanos)
              .orElseThrow(
                  () ->
                      new RefusalException(
                          "its search did not end within samplers.search.max-seconds, or did not fit the heap"));
      if (sampler.sum().lnZ() == LogMath.ZERO) {
        throw new RefusalException("no state meets the constraints");
      } else if (sampler.sum().error() > MOST_ALLOWANCE) {
        throw new RefusalException(
            "its weights are so extreme that rounding could spoil the samples");
      }
      return sampler;
    }
  }
}
