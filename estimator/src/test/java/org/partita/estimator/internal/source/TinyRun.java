package org.partita.estimator.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Mixing;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.models.Models;

/**
 * The parts of a run on a model that is small enough to enumerate, for tests of sources and
 * planners.
 */
public record TinyRun(
    Model model,
    List<Double> betas,
    MethodName method,
    Map<String, Offer> offers,
    double timeLimit) {
  /** Couplings of both signs and a field, on a graph that small tables cannot sum. */
  public static final Model GLASS = glass();

  private static Model glass() {
    Graph complete = Models.graph("complete:6");
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    return Models.ising(
        complete.mapWeights(weight -> random.nextDouble(-1, 1)),
        new double[] {0.3, 0, 0, -0.5, 0, 0});
  }

  /** A heat-bath kernel with no mixing bound, and an exact oracle. */
  public static TinyRun of(Model model, MethodName method, Double... betas) {
    return new TinyRun(
        model,
        List.of(betas),
        method,
        Map.of(
            "kernel",
            Offer.of(heatBath(model)),
            "exact",
            Offer.of(new Enumerating(model, beta -> 1, 100))),
        Double.POSITIVE_INFINITY);
  }

  public TinyRun with(String name, Oracle oracle) {
    Map<String, Offer> changed = new TreeMap<>(offers);
    changed.put(name, Offer.of(oracle));
    return new TinyRun(model, betas, method, changed, timeLimit);
  }

  public TinyRun without(String name) {
    Map<String, Offer> changed = new TreeMap<>(offers);
    changed.remove(name);
    return new TinyRun(model, betas, method, changed, timeLimit);
  }

  private static Kernel heatBath(Model model) {
    return Kernel.of(
        model,
        () ->
            (state, beta, random) -> {
              int site = random.nextInt(state.length);
              state[site] = 0;
              double off = model.energy(state);
              state[site] = 1;
              state[site] =
                  random.nextDouble() < LogMath.logistic(beta * (off - model.energy(state)))
                      ? 1
                      : 0;
            });
  }

  /** Every state of a model whose sites have two values. */
  private static List<int[]> states(Model model) {
    return IntStream.range(0, 1 << model.sites())
        .mapToObj(bits -> IntStream.range(0, model.sites()).map(site -> bits >> site & 1).toArray())
        .toList();
  }

  private static double[] logWeights(Model model, double beta) {
    return states(model).stream().mapToDouble(state -> -beta * model.energy(state)).toArray();
  }

  public double lnZ(int row) {
    return LogMath.sum(logWeights(model, betas.get(row)));
  }

  /** Exact samples, each of which claims to take some sweeps that it does not state beforehand. */
  public record Enumerating(Model model, DoubleUnaryOperator sweepsAt, double sweepCost)
      implements Oracle {
    @Override
    public Quote quote(Interval betas, double distance) {
      return new Quote(0, 0, sweepCost, true, "enumeration");
    }

    @Override
    public Batch draw(Request request, UniformRandomProvider random) {
      List<int[]> drawn = new ArrayList<>();
      long sweeps = 0;
      for (double beta : request.betas()) {
        if (sweepsAt.applyAsDouble(beta) > request.maxSweeps()) {
          throw new RefusalException("it did not coalesce");
        }
        sweeps += (long) sweepsAt.applyAsDouble(beta);
        double[] logs = logWeights(model, beta);
        double lnZ = LogMath.sum(logs);
        int index = 0;
        for (double left = random.nextDouble(); index < logs.length - 1; index++) {
          left -= Math.exp(logs[index] - lnZ);
          if (left < 0) {
            break;
          }
        }
        drawn.add(states(model).get(index));
      }
      return new Batch(drawn.stream().mapToDouble(model::energy).toArray(), drawn, 0, sweeps);
    }
  }

  public SourceSetup setup() {
    return setup(Settings.AUTO);
  }

  /** The same run with a sampler that the user names. */
  public SourceSetup setup(String sampler) {
    Settings settings =
        new Settings(
            method,
            sampler,
            new Settings.Accuracy(0.02, 0.95, 0.005, false),
            Settings.Tuning.TUNED,
            new Mixing(Mixing.Mode.PROVEN, 1, 1, 1_000_000),
            8,
            false,
            new Settings.Tables(8, 60, false),
            Settings.CurveRequest.NONE,
            1,
            new Settings.FirstRun(timeLimit, false));
    return Fixture.setup(
        new Problem(model, true, betas, betas.size() > 1, OptionalDouble.empty(), List.of()),
        settings,
        offers,
        new Fixture.Serial(Integer.MAX_VALUE));
  }
}
