package org.partita.internal;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.ProvisionException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.partita.api.Approach;
import org.partita.api.BadInputException;
import org.partita.api.Cost;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.ModelProvider;
import org.partita.api.Plan;
import org.partita.api.Question;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.api.internal.Numbers;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.RunnerProvider;
import org.partita.api.internal.TaskRunner;
import org.partita.estimator.internal.Estimator;
import org.partita.estimator.internal.Problem;
import org.partita.estimator.internal.Samplers;
import org.partita.estimator.internal.Settings;
import org.partita.estimator.internal.Stopwatch;
import org.partita.estimator.internal.ThreadRunner;
import org.partita.internal.checkpoint.Checkpoint;
import org.partita.internal.checkpoint.Fingerprint;
import org.partita.internal.config.Configuration;
import org.partita.internal.config.ProviderOptions;
import org.partita.internal.config.SettingsReader;
import org.partita.models.internal.exact.VariableElimination;

/**
 * One use of an {@link Assembly}: it checks the settings, builds the model, and wires an estimator.
 */
public final class Session {
  private static final List<String> MODEL_KEYS =
      List.of("graph", "format", "file", "evidence", "states", "field", "unweighted", "convention");
  private static final String THREADS = "threads";
  private static final double NOTABLE_ROUNDING = 1e-6;

  private final Assembly assembly;
  private final Configuration configuration;
  private final Stopwatch stopwatch;
  private final Providers providers;
  private final SamplerCatalog samplers;
  private final Settings settings;
  private final Supplier<TaskRunner> runners;
  private final Problem problem;

  /** Everything cheap is checked before the model is read. */
  public Session(Assembly assembly) {
    this.assembly = assembly;
    this.configuration = assembly.configuration();
    this.stopwatch = Stopwatch.start(SettingsReader.timeLimit(configuration));
    this.providers = assembly.providers();
    this.samplers = new SamplerCatalog(configuration, providers.samplers());
    this.settings =
        SettingsReader.read(
            configuration, samplers.names(), stopwatch.hasLimit(), assembly.fullCurve());
    this.runners = runners(configuration);
    OptionalDouble beta = SettingsReader.beta(configuration, "beta");
    OptionalDouble fromBeta = SettingsReader.beta(configuration, "from-beta");
    Model model = model(assembly, providers);
    this.problem =
        new Problem(
            model,
            Providers.isBuiltIn(model),
            beta.orElseGet(
                () ->
                    model
                        .defaultBeta()
                        .orElseThrow(
                            () ->
                                assembly
                                    .configuration()
                                    .invalid(
                                        "beta", "is needed for this model, as in --beta 0.4"))),
            fromBeta);
  }

  public Model model() {
    return problem.model();
  }

  public long seed() {
    return settings.seed();
  }

  private static Model model(Assembly assembly, Providers providers) {
    Configuration configuration = assembly.configuration();
    configuration.checkSections("models", providers.models().keySet());
    if (assembly.model().isPresent()) {
      new ProviderOptions(configuration, "models.", MODEL_KEYS)
          .rejectUnread("a model built in code");
      return assembly.model().get();
    }
    List<String> names = List.copyOf(providers.models().keySet());
    if (configuration.text("model").isEmpty()) {
      throw configuration.invalid(
          "model", "is needed, as in --model ising. The choices are " + String.join(", ", names));
    }
    String name = configuration.choice("model", "", names);
    ModelProvider provider = Objects.requireNonNull(providers.models().get(name));
    ProviderOptions options =
        new ProviderOptions(configuration, "models." + name + ".", MODEL_KEYS);
    Model model =
        Providers.isBuiltIn(provider)
            ? provider.create(options)
            : Providers.blaming(
                "The plug-in model '" + name + "'",
                () -> Objects.requireNonNull(provider.create(options), "the model is null"));
    options.rejectUnread("the model '" + name + "' here");
    return model;
  }

  private static Supplier<TaskRunner> runners(Configuration configuration) {
    int threads =
        configuration.integer("threads", Runtime.getRuntime().availableProcessors(), 1, 4096);
    String name = configuration.choice("runner", THREADS, List.of(THREADS, "spark"));
    return name.equals(THREADS)
        ? () -> new ThreadRunner(threads)
        : Providers.loadable(RunnerProvider.class).stream()
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow(
                    () ->
                        configuration.invalid(
                            "runner",
                            "is '"
                                + name
                                + "', which needs partita-spark.jar under spark-submit; see docs/long-runs.md"))
            ::create;
  }

  public Estimate estimate() {
    Optional<Path> folder = configuration.path("checkpoint");
    Estimate estimate =
        guarded(
            () -> {
              if (folder.isEmpty()) {
                return run(settings, runners, Estimator::estimate);
              }
              try (Checkpoint checkpoint =
                  Checkpoint.open(
                      folder.get(),
                      Fingerprint.of(problem, settings, configuration),
                      settings,
                      configuration.text("seed").isPresent())) {
                return run(
                    checkpoint.settings(),
                    () -> checkpoint.around(runners.get()),
                    Estimator::estimate);
              }
            });
    if ((estimate.converged() && estimate.guarantee() != Guarantee.UNPROVEN)
        || !problem.builtIn()
        || !VariableElimination.isCheap(problem.model(), problem.beta())) {
      return estimate;
    }
    List<String> warnings = new ArrayList<>(estimate.warnings());
    warnings.add(
        "This model is narrow enough for `partita exact`, which gives its exact value in seconds at most.");
    return new Estimate(
        estimate.lnZ(),
        estimate.lnZLow(),
        estimate.lnZHigh(),
        estimate.converged(),
        estimate.question(),
        estimate.approach(),
        estimate.cost(),
        estimate.trace(),
        warnings);
  }

  public Plan plan() {
    return guarded(() -> run(settings, runners, Estimator::plan));
  }

  public Approach sample(long count, Consumer<int[]> consumer) {
    if (count < 1) {
      throw new BadInputException("The number of samples must be at least 1.");
    }
    return guarded(() -> run(settings, runners, estimator -> estimator.sample(count, consumer)));
  }

  public Estimate exact() {
    return guarded(
        () -> {
          Model model = problem.model();
          VariableElimination solver = VariableElimination.plan(model, problem.beta());
          double lnZ =
              solver.lnZ()
                  - problem.fromBeta().stream()
                      .map(from -> VariableElimination.plan(model, from).lnZ())
                      .sum();
          if (!(lnZ < Double.POSITIVE_INFINITY)) {
            throw new RefusalException(
                "The answer is not a finite number: "
                    + (problem.fromBeta().isPresent() ? "Z is 0 at from-beta, or " : "")
                    + "beta times the energy overflows.");
          }
          String evidence =
              "Variable elimination summed over every state, at width "
                  + solver.width()
                  + " and with "
                  + (solver.peakBytes() / (1 << 20) + 1)
                  + " MB of tables.";
          double error =
              DoubleStream.of(problem.beta(), problem.fromBeta().orElse(0))
                  .filter(Double::isFinite)
                  .map(Rounding.of(model)::inSum)
                  .sum();
          double doubt = error > NOTABLE_ROUNDING && Double.isFinite(lnZ) ? error : 0;
          List<String> warnings = new ArrayList<>(model.description().warnings());
          if (doubt > 0) {
            warnings.add(
                "Beta times the energy is so large that rounding may have moved ln Z by up to "
                    + Numbers.rounded(doubt, 2)
                    + ".");
          }
          return new Estimate(
              lnZ,
              lnZ - doubt,
              lnZ + doubt,
              true,
              new Question(
                  model.description(), problem.beta(), problem.fromBeta(), 0, 1, settings.seed()),
              new Approach(
                  "exact",
                  "none",
                  "The exact solver was asked for.",
                  Guarantee.EXACT,
                  true,
                  evidence,
                  Optional.empty()),
              new Cost(0, 0, stopwatch.seconds()),
              Trace.EMPTY,
              warnings);
        });
  }

  private <T> T run(
      Settings chosen, Supplier<TaskRunner> newRunner, Function<Estimator, T> action) {
    try (TaskRunner runner = newRunner.get()) {
      Injector injector =
          Guice.createInjector(
              binder -> {
                binder.bind(Problem.class).toInstance(problem);
                binder.bind(Settings.class).toInstance(chosen);
                binder.bind(Samplers.class).toInstance(samplers);
                binder.bind(TaskRunner.class).toInstance(runner);
                binder.bind(Listener.class).toInstance(assembly.listener());
                binder.bind(Stopwatch.class).toInstance(stopwatch);
              });
      return action.apply(injector.getInstance(Estimator.class));
    } catch (ProvisionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /**
   * With a plug-in at work, an unexpected failure is far likelier to be its fault than Partita's.
   */
  private <T> T guarded(Supplier<T> work) {
    List<String> plugins = new ArrayList<>();
    if (!settings.sampler().equals(Settings.AUTO) && !samplers.isBuiltIn(settings.sampler())) {
      plugins.add("the plug-in sampler '" + settings.sampler() + "'");
    }
    if (!problem.builtIn()) {
      plugins.add("the model " + problem.model().getClass().getName());
    }
    return plugins.isEmpty()
        ? work.get()
        : Providers.blaming("A run with " + String.join(" and ", plugins), work);
  }
}
