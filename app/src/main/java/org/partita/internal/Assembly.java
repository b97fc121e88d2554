package org.partita.internal;

import com.google.inject.Injector;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.ModelProvider;
import org.partita.api.SamplerProvider;
import org.partita.estimator.internal.problem.Settings;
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
    Settings.CurveRequest curve,
    Injector injector) {

  public Assembly with(Configuration changed) {
    return new Assembly(changed, models, samplers, listener, model, curve, injector);
  }

  public Assembly withModel(Optional<Model> changed) {
    return new Assembly(configuration, models, samplers, listener, changed, curve, injector);
  }

  public Assembly withListener(Listener changed) {
    return new Assembly(configuration, models, samplers, changed, model, curve, injector);
  }

  /** A curve that has been asked for by name stays required. */
  public Assembly withCurve(Settings.CurveRequest asked) {
    return new Assembly(
        configuration,
        models,
        samplers,
        listener,
        model,
        asked.compareTo(curve) > 0 ? asked : curve,
        injector);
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
        curve,
        injector);
  }

  public Providers providers() {
    return Providers.find(
        configuration.paths("plugin"), !configuration.texts("module").isEmpty(), models, samplers);
  }
}
