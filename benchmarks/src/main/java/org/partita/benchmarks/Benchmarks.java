package org.partita.benchmarks;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.partita.Partita;
import org.partita.api.Chains;
import org.partita.benchmarks.faults.PlantedFaults;
import org.partita.benchmarks.soak.Soak;

/**
 * Prints the figures of docs/performance.md, or looks for wrong answers with a {@link Soak}. For
 * the figures, run it from the project's top folder, with nothing else at work.
 */
public final class Benchmarks {
  private static final int ROUNDS = 4;

  private Benchmarks() {}

  /**
   * Takes {@code kernels [WORKLOAD...]}, {@code runs [SECTION...]}, {@code against LAUNCHER
   * [SECTION...]} or {@code soak [OPTION...]}.
   */
  public static void main(String[] args) throws RunnerException {
    List<String> chosen = Arrays.stream(args).skip(1).toList();
    switch (args.length == 0 ? "" : args[0]) {
      case "kernels" ->
          kernels(
              chosen.isEmpty()
                  ? List.of(Workload.values())
                  : chosen.stream().map(Workload::valueOf).toList());
      case "runs" -> WholeRuns.run(chosen);
      case "against" -> OtherBuild.run(chosen.get(0), chosen.subList(1, chosen.size()));
      case "soak" -> System.exit(Soak.run(Partita.create(), chosen, System.out));
      case "soak-with-fault" -> System.exit(soakWithFault(chosen));
      default ->
          System.out.println(
              "Usage: kernels "
                  + List.of(Workload.values())
                  + "\n       runs "
                  + WholeRuns.sections().keySet()
                  + "\n       "
                  + OtherBuild.USAGE
                  + "\n       "
                  + Soak.USAGE
                  + "\n       soak-with-fault "
                  + PlantedFaults.BY_NAME.keySet()
                  + " [the options of soak]");
    }
  }

  /** Succeeds only if the soak fails. */
  private static int soakWithFault(List<String> arguments) {
    Supplier<Partita> faulty =
        arguments.isEmpty() ? null : PlantedFaults.BY_NAME.get(arguments.get(0));
    if (faulty == null) {
      System.out.println("Name one of the faults " + PlantedFaults.BY_NAME.keySet() + ".");
      return 2;
    }
    boolean caught =
        Soak.run(faulty.get(), arguments.subList(1, arguments.size()), System.out) == 1;
    System.out.println(caught ? "The planted fault was caught." : "The planted fault was MISSED.");
    return caught ? 0 : 1;
  }

  /**
   * The best iteration of each side over a few rounds, since a shared machine only ever adds time.
   */
  private static void kernels(List<Workload> workloads) throws RunnerException {
    Map<Workload, Double> partita = new EnumMap<>(Workload.class);
    Map<Workload, Double> baseline = new EnumMap<>(Workload.class);
    for (int round = 0; round < ROUNDS; round++) {
      for (Workload workload : workloads) {
        partita.merge(workload, nanosPerSite(workload, false) / Chains.LANES, Math::min);
        baseline.merge(workload, nanosPerSite(workload, true), Math::min);
      }
    }
    System.out.println(
        "| Workload | Partita, ns per update | Baseline, ns per update | Ratio |\n|---|---|---|---|");
    baseline.forEach(
        (workload, theirs) -> {
          double ours = Objects.requireNonNull(partita.get(workload));
          System.out.printf(
              Locale.ROOT,
              "| %s | %.3g | %.3g (%s) | %.3g |%n",
              workload,
              ours,
              theirs,
              workload.baselineName(),
              theirs / ours);
        });
  }

  private static double nanosPerSite(Workload workload, boolean baseline) throws RunnerException {
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(KernelBenchmark.class.getName())
                    .param("workload", workload.name())
                    .param("baseline", Boolean.toString(baseline))
                    .verbosity(VerboseMode.SILENT)
                    .shouldFailOnError(true)
                    .build())
            .runSingle();
    return result.getPrimaryResult().getStatistics().getMin() / workload.model().sites();
  }
}
