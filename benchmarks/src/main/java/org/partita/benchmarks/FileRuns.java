package org.partita.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.Partita;

/** The whole runs that need a scratch folder: large inputs and checkpoints. */
final class FileRuns {
  private FileRuns() {}

  @FunctionalInterface
  interface FolderWork {
    void run(Path folder) throws IOException;
  }

  static void inFolder(FolderWork work) {
    try {
      Path folder = Files.createTempDirectory("partita");
      try {
        work.run(folder);
      } finally {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void loading(Path folder) throws IOException {
    for (int edges : new int[] {500_000, 5_000_000}) {
      UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
      Path file =
          Files.write(
              folder.resolve("edges.txt"),
              Stream.generate(() -> random.nextInt(edges / 5) + "\t" + random.nextInt(edges / 5))
                  .limit(edges)
                  .toList());
      WholeRuns.print(
          "loading: %d edges take %.2f s in a heap of 1 GB",
          edges,
          Command.partita("estimate --json --model ising --beta 0 --graph " + file, "-Xmx1g")
              .json()
              .getDouble("seconds"));
    }
  }

  static void checkpoint(Path folder) {
    for (String job :
        List.of(
            WholeRuns.CRITICAL + " --epsilon 0.04",
            "--json --model ising --graph torus:8x8 --beta 0.4 --method paired-product --epsilon 0.02")) {
      String run = "estimate --seed 1 " + job;
      WholeRuns.print(
          "checkpoint: %s, with against without: %s",
          job,
          SideBySide.of(
              9,
              round ->
                  Command.partita(
                          run + " --checkpoint " + folder.resolve(job.length() + "-" + round))
                      .seconds(),
              round -> Command.partita(run).seconds()));
    }
  }

  /** Times each task on one thread. Replaying the checkpoint then times the driver's own work. */
  static void spread(Path folder) {
    Partita ising = Partita.create().model("ising").set("threads", 1).seed(1);
    Partita critical = ising.graph("torus:64x64").beta(0.88);
    spread("bracket", critical, folder);
    spread("bracket-in-groups-of-64", critical.set("bracket.group-size", 64), folder);
    spread(
        "paired-product",
        ising.graph("torus:12x12").beta(0.4).epsilon(0.02).set("method", "paired-product"),
        folder);
  }

  private static void spread(String name, Partita job, Path folder) {
    Partita saved = job.set("checkpoint", folder.resolve(name));
    Map<String, DoubleSummaryStatistics> phases = new LinkedHashMap<>();
    double[] last = {0};
    saved
        .listener(
            progress -> {
              phases
                  .computeIfAbsent(progress.phase(), phase -> new DoubleSummaryStatistics())
                  .accept(progress.seconds() - last[0]);
              last[0] = progress.seconds();
            })
        .estimate();
    phases.forEach(
        (phase, tasks) ->
            WholeRuns.print(
                "spread: %s, %s: %d tasks take %.2f s, the longest %.3f s",
                name, phase, tasks.getCount(), tasks.getSum(), tasks.getMax()));
    WholeRuns.print(
        "spread: %s: planning and merging take %.3f s", name, saved.estimate().cost().seconds());
  }
}
