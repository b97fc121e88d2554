package org.partita.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.DensityOfStates;
import org.partita.Partita;

/** A band beside separate runs, and the density of states beside Wang-Landau sampling. */
final class Thermodynamics {
  private static final int ROWS = 25;
  private static final int SPECTRUM_SEEDS = 6;

  private Thermodynamics() {}

  static void band() {
    Partita torus = Partita.create().model("ising").graph("torus:32x32");
    double[] updates = new double[2];
    SideBySide cpu =
        SideBySide.of(
            3,
            seed ->
                WholeRuns.cpuSeconds(
                    () ->
                        updates[0] +=
                            (double)
                                torus
                                    .set("betas", "0.1:1.3:" + ROWS)
                                    .seed(seed)
                                    .answer()
                                    .estimate()
                                    .cost()
                                    .siteUpdates()),
            seed ->
                WholeRuns.cpuSeconds(
                    () ->
                        updates[1] +=
                            IntStream.range(0, ROWS)
                                .mapToDouble(
                                    row ->
                                        (double)
                                            torus
                                                .beta(0.1 + 0.05 * row)
                                                .confidence(1 - 0.05 / ROWS)
                                                .seed(100L * seed + row)
                                                .answer()
                                                .estimate()
                                                .cost()
                                                .siteUpdates())
                                .sum()));
    WholeRuns.print(
        "band: CPU time against separate runs: %s; ratio of site updates %.2f",
        cpu, updates[0] / updates[1]);
  }

  /**
   * The system property {@code spectra} names a folder with the exact tables ising-torus-16.csv and
   * ising-torus-32.csv.
   */
  static void spectrum() {
    String folder = System.getProperty("spectra");
    if (folder == null) {
      WholeRuns.print(
          "spectrum: left out, since -Dspectra=FOLDER does not say where the exact tables are");
      return;
    }
    for (int side : new int[] {16, 32}) {
      Map<Double, Double> exact =
          logCounts(
              Partita.create()
                  .model("spectrum")
                  .file(Path.of(folder, "ising-torus-" + side + ".csv")));
      int seconds = side * side / 128;
      Partita run =
          Partita.create()
              .model("ising")
              .graph("torus:" + side + "x" + side)
              .timeLimit(Duration.ofSeconds(seconds));
      double[] errors = new double[2];
      SideBySide cpu =
          SideBySide.of(
              SPECTRUM_SEEDS,
              seed ->
                  WholeRuns.cpuSeconds(
                      () ->
                          errors[0] +=
                              meanSquaredError(
                                      exact, new WangLandau(side, seed).estimate(2 * seconds))
                                  / SPECTRUM_SEEDS),
              seed ->
                  WholeRuns.cpuSeconds(
                      () ->
                          errors[1] +=
                              meanSquaredError(exact, logCounts(run.seed(seed))) / SPECTRUM_SEEDS));
      WholeRuns.print(
          "spectrum: side %d, CPU time of Wang-Landau against Partita %s; mean squared error %.2g against %.2g; times CPU time, ratio %.0f",
          side, cpu, errors[0], errors[1], cpu.ratio() * errors[0] / errors[1]);
    }
  }

  private static Map<Double, Double> logCounts(Partita run) {
    return run.spectrum().levels().stream()
        .collect(Collectors.toMap(DensityOfStates.Level::energy, DensityOfStates.Level::logCount));
  }

  /** A level that an estimate lacks counts as one state. */
  private static double meanSquaredError(Map<Double, Double> exact, Map<Double, Double> estimate) {
    return exact.entrySet().stream()
        .mapToDouble(
            level -> Math.pow(level.getValue() - estimate.getOrDefault(level.getKey(), 0.0), 2))
        .average()
        .orElseThrow();
  }
}
