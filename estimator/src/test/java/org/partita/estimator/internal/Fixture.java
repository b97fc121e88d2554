package org.partita.estimator.internal;

import jakarta.inject.Provider;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Estimate;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Eliminator;
import org.partita.elimination.internal.TableEliminator;
import org.partita.estimator.internal.bracket.BracketMethod;
import org.partita.estimator.internal.exact.ClosedForm;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.exact.WholeCounts;
import org.partita.estimator.internal.oracle.Candidates;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.Replacements;
import org.partita.estimator.internal.oracle.Samplers;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.paper.PaperMethods;
import org.partita.estimator.internal.paper.PaperPlanner;
import org.partita.estimator.internal.problem.Method;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Mixing;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.SampledModel;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.ProgressReporter;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.RunLog;
import org.partita.estimator.internal.run.Stopwatch;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.TaskRunner;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.passes.PassSource;
import org.partita.models.Models;

/** Runs the estimator on one given sampler, without the rest of Partita. */
public record Fixture(
    Model model,
    double beta,
    Offer offer,
    MethodName method,
    double epsilon,
    double confidence,
    Settings.Tuning tuning) {
  public static final String SAMPLER = "given";

  /**
   * Eight two-state sites that each cost 1 when set, so that {@code ln Z = 8 ln(1 + exp(-beta))}.
   */
  public static final Model FREE_SITES =
      Models.ising(
          Graph.of(8, new int[0], new int[0]), DoubleStream.generate(() -> 1).limit(8).toArray());

  public static double lnZ(double beta) {
    return 8 * Math.log1p(Math.exp(-beta));
  }

  public static Fixture of(Offer offer, MethodName method) {
    return new Fixture(FREE_SITES, 1, offer, method, 0.5, 0.74, Settings.Tuning.PAPER);
  }

  /** An exact oracle for {@link #FREE_SITES}, which keeps each request. */
  public record ExactOracle(List<Oracle.Request> requests, boolean givesStates) implements Oracle {
    public ExactOracle(boolean givesStates) {
      this(Collections.synchronizedList(new ArrayList<>()), givesStates);
    }

    @Override
    public Quote quote(Interval betas, double distance) {
      return new Quote(0, 1, 100, givesStates, "a test");
    }

    @Override
    public Batch draw(Request request, UniformRandomProvider random) {
      requests.add(
          new Request(
              request.betas().clone(),
              request.distance(),
              request.maxSweeps(),
              request.wantsStates()));
      List<int[]> states = new ArrayList<>();
      double[] energies = new double[request.betas().length];
      for (int i = 0; i < energies.length; i++) {
        int[] state = new int[8];
        resample(state, request.betas()[i], random);
        energies[i] = FREE_SITES.energy(state);
        states.add(state);
      }
      return new Batch(energies, states, 0, energies.length);
    }
  }

  public static void resample(int[] state, double beta, UniformRandomProvider random) {
    double chance = LogMath.logistic(-beta);
    for (int site = 0; site < state.length; site++) {
      state[site] = random.nextDouble() < chance ? 1 : 0;
    }
  }

  private record Given(Map<String, Offer> offers) implements Samplers {
    @Override
    public List<String> names() {
      return List.copyOf(new TreeSet<>(offers.keySet()));
    }

    @Override
    public boolean isBuiltIn(String name) {
      return true;
    }

    @Override
    public Offer offer(String name, Model model, Interval betas) {
      return offers.get(name);
    }
  }

  /** A runner on the calling thread, which stops the run after some tasks. */
  public static final class Serial implements TaskRunner {
    public final List<Task<?, ?>> tasks = new ArrayList<>();
    public final List<Object> results = new ArrayList<>();
    private final int mostTasks;

    public Serial(int mostTasks) {
      this.mostTasks = mostTasks;
    }

    @Override
    public <C extends Serializable, R extends Record> void run(
        C context, Round<C, R> round, BooleanSupplier stop) {
      for (long index = 0; index < round.size(); index++) {
        if (tasks.size() == mostTasks) {
          throw new CancellationException();
        }
        Task<C, R> task = round.tasks().apply(index);
        tasks.add(task);
        Task.Result<R> result = task.run(context);
        results.add(result.value());
        if (!round.merger().merge(index, result)) {
          return;
        }
      }
    }
  }

  public Estimate estimate(long seed) {
    return estimate(seed, new Serial(Integer.MAX_VALUE), Map.of());
  }

  public Estimate estimate(long seed, TaskRunner runner, Map<String, Offer> others) {
    SourceSetup setup = setup(seed, runner, others);
    Run run = setup.run();
    Settings settings = setup.settings();
    PaperMethods paper =
        new PaperMethods(
            run,
            setup.context(),
            setup.candidates(),
            new PaperPlanner(new SampledModel(problem()), setup.selector(), settings),
            setup.selector(),
            setup.trust(),
            settings);
    Map<MethodName, Provider<Method>> methods =
        Map.of(
            MethodName.PAIRED_PRODUCT,
            paper::pairedProduct,
            MethodName.TPA,
            paper::plainTpa,
            MethodName.BRACKET,
            () ->
                new BracketMethod(
                    setup,
                    new ClosedForm(setup.candidates(), setup.trust(), run),
                    Set.of(new PassSource.Factory())));
    return new Estimator(
            problem(),
            settings,
            new MethodChooser(
                methods,
                () -> new ClosedForm(setup.candidates(), setup.trust(), run),
                problem(),
                settings,
                setup.trust(),
                run),
            new Fallback(problem(), new SampledModel(problem()), setup.trust(), run),
            () ->
                new WholeCounts(
                    new ExactChooser(Set.of()), problem(), settings, setup.context(), run))
        .estimate()
        .estimate();
  }

  private Problem problem() {
    return new Problem(model, true, beta, OptionalDouble.empty());
  }

  /** The parts of a run at beta 1 that leaves every choice to {@code auto}. */
  public static SourceSetup automatic(Model model) {
    return new Fixture(
            model,
            1,
            Offer.of(new ExactOracle(true)),
            MethodName.AUTO,
            0.1,
            0.9,
            Settings.Tuning.TUNED)
        .setup(
            1,
            new Serial(Integer.MAX_VALUE),
            Map.of(),
            Settings.AUTO,
            new Settings.Tables(1 << 10, 60, false));
  }

  public SourceSetup setup(long seed, TaskRunner runner, Map<String, Offer> others) {
    return setup(seed, runner, others, SAMPLER, new Settings.Tables(1, 0, false));
  }

  private SourceSetup setup(
      long seed,
      TaskRunner runner,
      Map<String, Offer> others,
      String sampler,
      Settings.Tables tables) {
    Map<String, Offer> offers = new HashMap<>(others);
    offers.put(SAMPLER, offer);

    Settings settings =
        new Settings(
            method,
            sampler,
            new Settings.Accuracy(epsilon, confidence, 0.005, false),
            tuning,
            new Mixing(Mixing.Mode.PROVEN, 1, 1, 1000),
            8,
            false,
            tables,
            Settings.CurveRequest.NONE,
            seed,
            new Settings.FirstRun(Double.POSITIVE_INFINITY, false));
    return setup(problem(), settings, offers, runner);
  }

  /** The parts of a run whose samplers are these offers. */
  public static SourceSetup setup(
      Problem problem, Settings settings, Map<String, Offer> offers, TaskRunner runner) {
    return setup(problem, settings, offers, runner, new TableEliminator());
  }

  public static SourceSetup setup(
      Problem problem,
      Settings settings,
      Map<String, Offer> offers,
      TaskRunner runner,
      Eliminator eliminator) {
    Samplers samplers = new Given(offers);
    Stopwatch stopwatch = Stopwatch.start(settings.firstRun().timeLimit());
    Run run =
        new Run(
            runner,
            RunLog.NONE,
            new ProgressReporter(new ProgressReporter.Observer(progress -> {}), stopwatch),
            stopwatch);
    SampledModel sampled = new SampledModel(problem);
    TaskContext context =
        new TaskContext(
            sampled,
            new EliminationCache(problem, sampled, eliminator, runner),
            samplers,
            Replacements.NONE,
            settings);
    Candidates candidates =
        new Candidates(context, sampled, problem, samplers, settings, Replacements.NONE);
    Trust trust = new Trust(problem, samplers, Replacements.NONE);
    return new SourceSetup(
        problem,
        run,
        context,
        candidates,
        new OracleSelector(run, context, candidates, trust, settings),
        trust,
        settings);
  }

  /** The p-value of a one-sided binomial test that misses are no likelier than stated. */
  public static double coverage(long misses, int runs, double confidence) {
    return 1
        - new BinomialDistribution(runs, 1 - confidence).cumulativeProbability((int) misses - 1);
  }
}
