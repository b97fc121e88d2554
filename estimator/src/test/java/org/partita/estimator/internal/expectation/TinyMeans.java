package org.partita.estimator.internal.expectation;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.partita.api.Graph;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Eliminator;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.elimination.internal.TableEliminator;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Mixing;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.SampledModel;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.models.Models;

/** A run for the means of a model with two values at each site, and their true values. */
record TinyMeans(
    Model model, MethodName method, Map<String, Offer> offers, double delta, long seed) {
  /** A ring with chords and fields, and then some more sites that have only a field. */
  static Model ring(long seed, int sites, int loneSites) {
    Random random = new Random(seed);
    Graph graph =
        Graph.of(
            sites + loneSites,
            IntStream.range(0, 2 * sites).map(e -> e % sites).toArray(),
            IntStream.range(0, 2 * sites).map(e -> (e % sites + 1 + e / sites) % sites).toArray(),
            random.doubles(2L * sites, -0.9, 0.9).toArray());
    return Models.ising(graph, random.doubles((long) sites + loneSites, -1, 1).toArray());
  }

  MeanSetup setup(UnaryOperator<Eliminator> alter, Set<ExactSolver> solvers) {
    Settings settings =
        new Settings(
            method,
            Settings.AUTO,
            new Settings.Accuracy(0.1, 1 - delta - 0.005, 0.005, false),
            Settings.Tuning.TUNED,
            new Mixing(Mixing.Mode.PROVEN, 1, 1, 1000),
            8,
            false,
            new Settings.Tables(2, 60, false),
            Settings.CurveRequest.NONE,
            seed,
            new Settings.FirstRun(Double.POSITIVE_INFINITY, false));
    Problem problem = new Problem(model, true, 1, OptionalDouble.empty());
    SourceSetup parts =
        Fixture.setup(
            problem,
            settings,
            offers,
            new Fixture.Serial(Integer.MAX_VALUE),
            alter.apply(new TableEliminator()));
    return new MeanSetup(
        problem,
        settings,
        new SampledModel(problem),
        parts.context(),
        parts.candidates(),
        parts.selector(),
        new ExactChooser(solvers),
        parts.trust(),
        parts.run());
  }

  MeanSetup setup() {
    return setup(UnaryOperator.identity(), Set.of());
  }

  /** The probability that each site is 1. */
  double[] marginals() {
    SpinSystem spins = (SpinSystem) model;
    int joined = spins.graph().edges() / 2;
    double[] sums = new double[joined];
    double total = 0;
    int[] state = new int[model.sites()];
    for (int bits = 0; bits < 1 << joined; bits++) {
      for (int site = 0; site < joined; site++) {
        state[site] = bits >> site & 1;
      }
      double weight = Math.exp(-model.energy(state));
      total += weight;
      for (int site = 0; site < joined; site++) {
        sums[site] += weight * state[site];
      }
    }
    double z = total;
    return IntStream.range(0, state.length)
        .mapToDouble(site -> site < joined ? sums[site] / z : LogMath.logistic(-spins.field(site)))
        .toArray();
  }
}
