package org.partita.internal;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.api.ModelProvider;
import org.partita.api.RefusalException;
import org.partita.api.SamplerProvider;
import org.partita.elimination.internal.EliminationSampler;
import org.partita.elimination.internal.search.SearchSampler;
import org.partita.estimator.internal.problem.Settings;
import org.partita.models.internal.BuiltInModels;
import org.partita.models.internal.hamiltonian.SpinModel;
import org.partita.samplers.internal.BuiltInSamplers;

/** The model and sampler providers of a run by name, and the loader of its plug-ins. */
public record Providers(
    Map<String, ModelProvider> models, Map<String, SamplerProvider> samplers, ClassLoader loader) {
  private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_-]*");
  private static final int MOST_FAILURES = 100;

  /**
   * Those given, and those of other classes that the class path and some jars offer as services.
   */
  static Providers find(
      List<Path> jars,
      boolean mayHoldModules,
      List<ModelProvider> models,
      List<SamplerProvider> samplers) {
    // The loader stays open, since plug-ins load classes for as long as the run lasts.
    ClassLoader loader =
        jars.isEmpty()
            ? BothLoaders.current()
            : new URLClassLoader(
                jars.stream().map(jar -> checkedJar(jar, mayHoldModules)).toArray(URL[]::new),
                BothLoaders.current());
    return new Providers(
        byName(ModelProvider.class, models, loader, ModelProvider::name),
        byName(SamplerProvider.class, samplers, loader, SamplerProvider::name),
        loader);
  }

  /** The services on the class path that load; {@link #find} reports any others. */
  public static <T> List<T> loadable(Class<T> type) {
    return load(type, BothLoaders.current(), failure -> {});
  }

  public static boolean isBuiltIn(Object providerOrModel) {
    Package home = providerOrModel.getClass().getPackage();
    return Stream.of(
            BuiltInModels.class,
            SpinModel.class,
            BuiltInSamplers.class,
            EliminationSampler.class,
            SearchSampler.class)
        .anyMatch(own -> own.getPackage().equals(home));
  }

  private static URL checkedJar(Path path, boolean mayHoldModules) {
    try (JarFile jar = new JarFile(path.toFile())) {
      if (!mayHoldModules
          && Stream.of(SamplerProvider.class, ModelProvider.class)
              .allMatch(type -> jar.getEntry("META-INF/services/" + type.getName()) == null)) {
        throw new BadInputException(
            "The plug-in "
                + path
                + " registers nothing: it has no META-INF/services/"
                + SamplerProvider.class.getName()
                + " and no ...ModelProvider.");
      }
      return path.toUri().toURL();
    } catch (IOException e) {
      throw new BadInputException(
          "The plug-in "
              + path
              + (Files.exists(path) ? " is not a jar that can be read." : " does not exist."),
          e);
    }
  }

  private static <T> List<T> load(
      Class<T> type, ClassLoader loader, Consumer<Throwable> onFailure) {
    List<T> found = new ArrayList<>();
    Iterator<T> services = ServiceLoader.load(type, loader).iterator();
    for (int failures = 0; failures < MOST_FAILURES; failures++) {
      try {
        services.forEachRemaining(found::add);
        break;
      } catch (ServiceConfigurationError | LinkageError e) {
        onFailure.accept(e);
      }
    }
    return found;
  }

  private static <T> Map<String, T> byName(
      Class<T> type, List<T> given, ClassLoader loader, Function<T, String> nameOf) {
    Map<Class<?>, T> byClass = new LinkedHashMap<>();
    load(
            type,
            loader,
            failure -> {
              throw new BadInputException(
                  "A plug-in failed to load: "
                      + failure.getMessage()
                      + (failure.getCause() == null ? "" : " (" + failure.getCause() + ")")
                      + ". Fix it or remove it.",
                  failure);
            })
        .forEach(provider -> byClass.put(provider.getClass(), provider));
    given.forEach(provider -> byClass.remove(provider.getClass()));
    Map<String, T> byName = new TreeMap<>();
    for (T provider : Stream.concat(byClass.values().stream(), given.stream()).toList()) {
      String plugin = "The plug-in " + provider.getClass().getName();
      String name = blaming(plugin, () -> nameOf.apply(provider));
      if (name == null || !NAME.matcher(name).matches() || name.equals(Settings.AUTO)) {
        throw new BadInputException(
            plugin
                + " needs a name of lower-case letters, digits and hyphens, other than 'auto'; it has '"
                + name
                + "'.");
      }
      T other = byName.put(name, provider);
      if (other != null) {
        throw new BadInputException(
            plugin
                + " has the name '"
                + name
                + "', and so has "
                + other.getClass().getName()
                + ". Rename or remove one.");
      }
    }
    return byName;
  }

  /**
   * Runs work that involves a plug-in, and turns an unexpected failure into a message that names
   * it.
   */
  public static <T> T blaming(String plugin, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException | RefusalException | CancellationException e) {
      throw e;
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      String place =
          Arrays.stream(e.getStackTrace())
              .filter(frame -> !frame.getClassName().matches("(java|jdk)\\..*"))
              .findFirst()
              .map(frame -> ", in " + frame)
              .orElse("");
      throw new BadInputException(plugin + " failed: " + e + place + ".", e);
    }
  }
}
