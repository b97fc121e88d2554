package org.partita;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.multibindings.Multibinder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.partita.api.Listener;
import org.partita.api.ModelProvider;
import org.partita.api.SamplerProvider;
import org.partita.internal.Assembly;
import org.partita.internal.Providers;
import org.partita.internal.config.Configuration;

/**
 * Binds {@link Partita}, and what it is made from: a {@link Listener}, and the sets of {@link
 * ModelProvider}s and {@link SamplerProvider}s on the class path. Override the listener with {@code
 * Modules.override}, and add providers with a {@code Multibinder}.
 */
public final class PartitaModule extends AbstractModule {
  @Override
  protected void configure() {
    bind(Listener.class).toInstance(progress -> {});
    bindServices(ModelProvider.class);
    bindServices(SamplerProvider.class);
  }

  /**
   * A provider that fails to load is reported when a run starts, where the error is not wrapped by
   * Guice's.
   */
  private <T> void bindServices(Class<T> type) {
    Multibinder<T> set = Multibinder.newSetBinder(binder(), type);
    Providers.loadable(type).forEach(provider -> set.addBinding().toInstance(provider));
  }

  @Provides
  @SuppressWarnings("UnusedMethod") // Called by Guice.
  private static Partita partita(
      Set<ModelProvider> models, Set<SamplerProvider> samplers, Listener listener) {
    return new Partita(
        new Assembly(
            Configuration.defaults(),
            List.copyOf(models),
            List.copyOf(samplers),
            listener,
            Optional.empty(),
            false));
  }
}
