package org.partita.estimator.internal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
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
import org.partita.api.internal.Round;
import org.partita.api.internal.Task;
import org.partita.api.internal.TaskRunner;
import org.partita.models.Models;

/** Runs the estimator on one given sampler, without the rest of Partita. */
record Fixture(
    Model model,
    double beta,
    Offer offer,
    Method method,
    double epsilon,
    double confidence,
    Settings.Tuning tuning) {
  static final String SAMPLER = "given";

  /**
   * Eight two-state sites that each cost 1 when set, so that {@code ln Z = 8 ln(1 + exp(-beta))}.
   */
  static final Model FREE_SITES =
      Models.ising(
          Graph.of(8, new int[0], new int[0]), DoubleStream.generate(() -> 1).limit(8).toArray());

  static double lnZ(double beta) {
    return 8 * Math.log1p(Math.exp(-beta));
  }

  static Fixture of(Offer offer, Method method) {
    return new Fixture(FREE_SITES, 1, offer, method, 0.5, 0.74, Settings.Tuning.PAPER);
  }

  /** An exact oracle for {@link #FREE_SITES}, which keeps each request. */
  record ExactOracle(List<Oracle.Request> requests, boolean givesStates) implements Oracle {
    ExactOracle(boolean givesStates) {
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

  static void resample(int[] state, double beta, UniformRandomProvider random) {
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
  static final class Serial implements TaskRunner {
    final List<Task<?>> tasks = new ArrayList<>();
    final List<double[]> results = new ArrayList<>();
    private final int mostTasks;

    Serial(int mostTasks) {
      this.mostTasks = mostTasks;
    }

    @Override
    public <C extends Serializable> void run(C context, Round<C> round, BooleanSupplier stop) {
      for (long index = 0; index < round.size(); index++) {
        if (tasks.size() == mostTasks) {
          throw new CancellationException();
        }
        Task<C> task = round.task(index);
        tasks.add(task);
        results.add(task.run(context));
        if (!round.merge(index, results.get(results.size() - 1))) {
          return;
        }
      }
    }

    @Override
    public int parallelism() {
      return 1;
    }

    @Override
    public void close() {}
  }

  Estimate estimate(long seed) {
    return estimate(seed, new Serial(Integer.MAX_VALUE), Map.of());
  }

  Estimate estimate(long seed, TaskRunner runner, Map<String, Offer> others) {
    Map<String, Offer> offers = new HashMap<>(others);
    offers.put(SAMPLER, offer);
    Settings settings =
        new Settings(
            method,
            SAMPLER,
            new Settings.Accuracy(epsilon, confidence, 0.005, false),
            tuning,
            new Mixing(Mixing.Mode.PROVEN, 1, 1, 1000),
            8,
            false,
            seed,
            new Settings.Course(false, false, List.of(epsilon)));
    return new Estimator(
            new Problem(model, true, beta, OptionalDouble.empty()),
            settings,
            new Given(offers),
            runner,
            progress -> {},
            Stopwatch.start(Double.POSITIVE_INFINITY))
        .estimate();
  }

  /** The p-value of a one-sided binomial test that misses are no likelier than stated. */
  static double coverage(long misses, int runs, double confidence) {
    return 1
        - new BinomialDistribution(runs, 1 - confidence).cumulativeProbability((int) misses - 1);
  }
}
