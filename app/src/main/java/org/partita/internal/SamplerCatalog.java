package org.partita.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.partita.api.BadInputException;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.SamplerProvider;
import org.partita.api.internal.elimination.KeepsConstraints;
import org.partita.estimator.internal.oracle.Samplers;
import org.partita.internal.config.Configuration;
import org.partita.internal.config.ProviderOptions;

/**
 * The samplers of a run with their options. On another machine it finds the providers again, on
 * that machine's class path.
 */
public final class SamplerCatalog implements Samplers {
  private static final long serialVersionUID = 1;

  private final Configuration configuration;
  private transient @Nullable Map<String, SamplerProvider> providers;

  public SamplerCatalog(Configuration configuration, Map<String, SamplerProvider> providers) {
    configuration.checkSections("samplers", providers.keySet());
    this.configuration = configuration;
    this.providers = providers;
  }

  private synchronized Map<String, SamplerProvider> providers() {
    if (providers == null) {
      providers = Providers.find(List.of(), false, List.of(), List.of()).samplers();
    }
    return providers;
  }

  private SamplerProvider provider(String name) {
    SamplerProvider provider = providers().get(name);
    if (provider == null) {
      throw new BadInputException(
          "The sampler '"
              + name
              + "' is not on this worker's class path. Pass its jar to spark-submit with --jars.");
    }
    return provider;
  }

  @Override
  public List<String> names() {
    return List.copyOf(providers().keySet());
  }

  @Override
  public boolean isBuiltIn(String name) {
    return Providers.isBuiltIn(provider(name));
  }

  @Override
  public boolean keepsConstraints(String name) {
    return provider(name) instanceof KeepsConstraints;
  }

  @Override
  public Offer offer(String name, Model model, Interval betas) {
    ProviderOptions options =
        new ProviderOptions(configuration, "samplers." + name + ".", List.of());
    Offer offer =
        Objects.requireNonNull(provider(name).offer(model, betas, options), "the offer is null");
    if (!(offer instanceof Offer.Declined)) {
      options.rejectUnread("the sampler '" + name + "'");
    }
    return offer;
  }
}
