package org.partita.internal;

import com.google.inject.Injector;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.ModelProvider;
import org.partita.api.SamplerProvider;
import org.partita.internal.config.Configuration;

/**
 * Everything that a run is made from, before any of it is checked.
 *
 * @param models providers to use beside those that the class path and the plug-in jars hold
 * @param samplers likewise
 * @param injector the injector of which each run gets a child
 * @param model a model built in code, which takes the place of the key {@code model}
 */
public record Assembly(
    Configuration configuration,
    List<ModelProvider> models,
    List<SamplerProvider> samplers,
    Listener listener,
    Optional<Model> model,
    boolean fullCurve,
    Injector injector) {

  public Assembly with(Configuration changed) {
    return new Assembly(changed, models, samplers, listener, model, fullCurve, injector);
  }

  public Assembly withModel(Optional<Model> changed) {
    return new Assembly(configuration, models, samplers, listener, changed, fullCurve, injector);
  }

  public Assembly withListener(Listener changed) {
    return new Assembly(configuration, models, samplers, changed, model, fullCurve, injector);
  }

  public Assembly withFullCurve() {
    return new Assembly(configuration, models, samplers, listener, model, true, injector);
  }

  /** The provider replaces any other of its class. */
  public Assembly withSampler(SamplerProvider added) {
    return new Assembly(
        configuration,
        models,
        Stream.concat(
                samplers.stream().filter(other -> !other.getClass().equals(added.getClass())),
                Stream.of(added))
            .toList(),
        listener,
        model,
        fullCurve,
        injector);
  }

  public Providers providers() {
    return Providers.find(
        configuration.paths("plugin"), !configuration.texts("module").isEmpty(), models, samplers);
  }
}
