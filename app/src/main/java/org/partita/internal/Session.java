package org.partita.internal;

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
import org.partita.api.Model;
import org.partita.api.ModelProvider;
import org.partita.api.Plan;
import org.partita.api.Question;
import org.partita.api.Trace;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.Shifted;
import org.partita.estimator.internal.Estimator;
import org.partita.estimator.internal.StateSampling;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.RunLog;
import org.partita.estimator.internal.run.Stopwatch;
import org.partita.estimator.internal.run.TaskRunner;
import org.partita.internal.checkpoint.Checkpoint;
import org.partita.internal.checkpoint.Fingerprint;
import org.partita.internal.checkpoint.format1.MemoryLog;
import org.partita.internal.checkpoint.format1.Migration;
import org.partita.internal.checkpoint.format1.RecordedTrials;
import org.partita.internal.config.Configuration;
import org.partita.internal.config.ProviderOptions;
import org.partita.internal.config.SettingsReader;
import org.partita.models.internal.exact.VariableElimination;

/**
 * One use of an {@link Assembly}: it checks the settings, builds the model, and has Guice wire a
 * run.
 */
public final class Session {
  private static final List<String> MODEL_KEYS =
      List.of("graph", "format", "file", "evidence", "states", "field", "unweighted", "convention");

  private final Assembly assembly;
  private final Configuration configuration;
  private final Stopwatch stopwatch;
  private final Providers providers;
  private final SamplerCatalog samplers;
  private final Settings settings;
  private final Parts parts;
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
            configuration, samplers.names(), stopwatch.limitSeconds(), assembly.fullCurve());
    this.parts = Parts.of(assembly, providers.loader(), settings);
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

  public Estimate estimate() {
    Estimate estimate =
        guarded(
            () ->
                configuration
                    .path("checkpoint")
                    .map(this::estimateSaving)
                    .orElseGet(
                        () -> run(settings, RunLog.NONE, Estimator.class, Estimator::estimate)));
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

  private Estimate estimateSaving(Path folder) {
    try (Checkpoint checkpoint =
        Checkpoint.open(
            folder,
            Fingerprint.of(problem, settings, parts.replacements(), configuration),
            settings,
            configuration.text("seed").isPresent(),
            Version.current())) {
      checkpoint.migrateWith(
          old -> {
            RecordedTrials trials = new RecordedTrials(old);
            return wired(
                old.atFirstEpsilon(checkpoint.settings()),
                trials,
                new MemoryLog(),
                Migration.class,
                migration -> migration.entries(old, trials));
          });
      return run(checkpoint.settings(), checkpoint, Estimator.class, Estimator::estimate);
    } catch (Fields.Mismatch e) {
      throw new BadInputException(
          "The checkpoint " + folder + " is damaged: " + e.getMessage() + ". Use another folder.",
          e);
    }
  }

  public Plan plan() {
    return guarded(() -> run(settings, RunLog.NONE, Estimator.class, Estimator::plan));
  }

  public Approach sample(long count, Consumer<int[]> consumer) {
    if (count < 1) {
      throw new BadInputException("The number of samples must be at least 1.");
    }
    return guarded(
        () ->
            run(
                settings,
                RunLog.NONE,
                StateSampling.class,
                sampling -> sampling.sample(count, consumer)));
  }

  public Estimate exact() {
    return guarded(
        () -> {
          Model model = problem.model();
          Shifted shifted = Shifted.of(model);
          double[] betas =
              DoubleStream.concat(DoubleStream.of(problem.beta()), problem.fromBeta().stream())
                  .toArray();
          double lnZ = 0;
          double constant = betas.length == 1 ? shifted.logScale() : 0;
          double error = Rounding.inSum(constant);
          Rounding rounding = Rounding.of(shifted.model());
          String evidence = "";
          for (int i = 0; i < betas.length; i++) {
            boolean finite = Double.isFinite(betas[i]);
            VariableElimination solver =
                VariableElimination.plan(finite ? shifted.model() : model, betas[i]);
            double part = solver.lnZ() - (finite ? 0 : shifted.logScale());
            lnZ += (1 - 2 * i) * part;
            error +=
                finite
                    ? Rounding.inSum(part, betas[i] * shifted.energyOffset())
                        + rounding.once(betas[i]) * (rounding.terms() + 8.0)
                        + Math.abs(betas[i]) * rounding.inputError()
                    : Rounding.inSum(shifted.logScale());
            constant -= finite ? (1 - 2 * i) * betas[i] * shifted.energyOffset() : 0;
            evidence =
                "Variable elimination summed over every state, at width " + solver.width() + ".";
          }
          ComputedValue value = new ComputedValue(lnZ + constant, error);
          Ends ends = value.isBlurred() ? value.ends() : Ends.exactly(value.lnZ());
          List<String> warnings = new ArrayList<>(model.description().warnings());
          warnings.addAll(value.warnings());
          return new Estimate(
              ends.point(),
              ends.low(),
              ends.high(),
              value.guarantee() == Guarantee.EXACT,
              new Question(
                  model.description(), problem.beta(), problem.fromBeta(), 0, 1, settings.seed()),
              new Approach(
                  "exact",
                  "none",
                  "The exact solver was asked for.",
                  value.guarantee(),
                  true,
                  evidence,
                  Optional.empty()),
              new Cost(0, 0, stopwatch.seconds()),
              Trace.EMPTY,
              warnings);
        });
  }

  private <P, T> T run(Settings chosen, RunLog log, Class<P> part, Function<P, T> action) {
    try (TaskRunner runner = parts.newRunner().get()) {
      return wired(chosen, runner, log, part, action);
    }
  }

  /** Acts on one part of a run, which a child of the assembly's injector builds. */
  private <P, T> T wired(
      Settings chosen, TaskRunner runner, RunLog log, Class<P> part, Function<P, T> action) {
    try {
      return action.apply(
          assembly
              .injector()
              .createChildInjector(
                  new RunModule(problem, chosen, samplers, parts, runner, log, stopwatch))
              .getInstance(part));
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
    parts.replacements().byName().keySet().forEach(part -> plugins.add("the replaced " + part));
    if (!problem.builtIn()) {
      plugins.add("the model " + problem.model().getClass().getName());
    }
    return plugins.isEmpty()
        ? work.get()
        : Providers.blaming("A run with " + String.join(" and ", plugins), work);
  }
}
