package org.partita.internal.check;

import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Chains;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.oracle.Autocorrelation;
import org.partita.estimator.internal.oracle.Samplers;
import org.partita.estimator.internal.run.Stopwatch;
import org.partita.models.Models;

/**
 * What an independent sample costs, for one sampler and for the built-in ones that accept the same
 * model.
 */
final class Efficiency {
  private static final double TIMING_SECONDS = 0.25;
  private static final int MOST_SWEEPS = 4096;

  private record Task(String name, Model model, double beta) {}

  private Efficiency() {}

  /** A table for the first of some standard models that the sampler accepts, or nothing. */
  static String table(Samplers samplers, String checked, long seed) {
    Graph torus = Models.graph("torus:12x12");
    Stream<Task> tasks =
        Stream.of(
            new Task("the Ising model", Models.ising(torus), 0.88),
            new Task("independent sets", Models.independentSets(torus), 0),
            new Task("matchings", Models.matchings(torus), 0),
            new Task("9-colourings", Models.colorings(torus, 9), 10));
    return tasks
        .filter(task -> !(offer(samplers, checked, task) instanceof Offer.Declined))
        .findFirst()
        .map(
            task ->
                "\nTimed on "
                    + task.name
                    + " on torus:12x12 at beta "
                    + Numbers.brief(task.beta)
                    + ", on one core. Tau is the sweeps for an independent energy.\n"
                    + Findings.row("sampler", Stream.of("tau", "us per sweep", "us per sample"))
                    + "\n"
                    + samplers.names().stream()
                        .filter(name -> name.equals(checked) || samplers.isBuiltIn(name))
                        .map(
                            name ->
                                row(
                                    name + (name.equals(checked) ? " *" : ""),
                                    task,
                                    offer(samplers, name, task),
                                    RandomSource.XO_RO_SHI_RO_128_PP.create(seed)))
                        .collect(Collectors.joining()))
        .orElse("");
  }

  private static Offer offer(Samplers samplers, String name, Task task) {
    return samplers.offer(name, task.model, new Interval(task.beta, task.beta));
  }

  private static String row(String name, Task task, Offer offer, UniformRandomProvider random) {
    double[] betas = DoubleStream.generate(() -> task.beta).limit(Chains.LANES).toArray();
    Stream<String> cells;
    if (offer instanceof Offer.Chain chain) {
      double tau =
          Autocorrelation.sweepsPerSample(
              task.model, chain.kernel(), task.beta, MOST_SWEEPS, random, sweeps -> {});
      Chains chains = chain.kernel().newChains(random);
      double sweep = microseconds(() -> chains.sweep(betas, 4)) / (4 * Chains.LANES);
      cells = DoubleStream.of(tau, sweep, tau * sweep).mapToObj(value -> Numbers.rounded(value, 3));
    } else if (offer instanceof Offer.Direct direct) {
      try {
        cells =
            Stream.of(
                "-",
                "-",
                Numbers.rounded(
                    microseconds(
                        () ->
                            direct
                                .oracle()
                                .draw(
                                    new Oracle.Request(
                                        new double[] {task.beta}, 1e-9, 4 * MOST_SWEEPS, false),
                                    random)),
                    3));
      } catch (RefusalException tooSlow) {
        cells = Stream.of("-", "-", "gave up");
      }
    } else {
      return "";
    }
    return Findings.row(name, cells) + "\n";
  }

  /** The mean time of the work, after as long again to warm up. */
  private static double microseconds(Runnable work) {
    double mean = 0;
    for (int half = 0; half < 2; half++) {
      Stopwatch stopwatch = Stopwatch.start(TIMING_SECONDS);
      for (int count = 1; count == 1 || stopwatch.seconds() < TIMING_SECONDS / 2; count++) {
        Cancellation.check();
        work.run();
        mean = stopwatch.seconds() / count;
      }
    }
    return mean * 1e6;
  }
}
