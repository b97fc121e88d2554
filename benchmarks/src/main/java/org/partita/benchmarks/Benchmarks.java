package org.partita.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.partita.api.Chains;

/**
 * Prints the figures of docs/performance.md. Run it from the project's top folder, with nothing
 * else at work.
 */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes {@code kernels [WORKLOAD...]} or {@code runs [SECTION...]}. */
  public static void main(String[] args) throws RunnerException {
    List<String> chosen = Arrays.stream(args).skip(1).toList();
    switch (args.length == 0 ? "" : args[0]) {
      case "kernels" ->
          kernels(
              chosen.isEmpty()
                  ? List.of(Workload.values())
                  : chosen.stream().map(Workload::valueOf).toList());
      case "runs" -> WholeRuns.run(chosen);
      default ->
          System.out.println(
              "Usage: kernels "
                  + List.of(Workload.values())
                  + "\n       runs "
                  + WholeRuns.sections().keySet());
    }
  }

  private static void kernels(List<Workload> workloads) throws RunnerException {
    System.out.println(
        "| Workload | Partita, ns per update | Baseline, ns per update | Ratio |\n|---|---|---|---|");
    for (Workload workload : workloads) {
      double[] nanos = new double[2];
      for (RunResult result :
          new Runner(
                  new OptionsBuilder()
                      .include(KernelBenchmark.class.getName())
                      .param("workload", workload.name())
                      .verbosity(VerboseMode.SILENT)
                      .shouldFailOnError(true)
                      .build())
              .run()) {
        // The best iteration on both sides, since a shared machine only ever adds time.
        boolean baseline = Boolean.parseBoolean(result.getParams().getParam("baseline"));
        nanos[baseline ? 1 : 0] =
            result.getPrimaryResult().getStatistics().getMin()
                / workload.model().sites()
                / (baseline ? 1 : Chains.LANES);
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %.3g | %.3g (%s) | %.3g |%n",
          workload,
          nanos[0],
          nanos[1],
          workload.baselineName(),
          nanos[1] / nanos[0]);
    }
  }
}
