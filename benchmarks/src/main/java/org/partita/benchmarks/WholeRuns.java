package org.partita.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.FormatMethod;
import com.typesafe.config.Config;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.Partita;
import org.partita.api.Parameters;
import org.partita.models.Models;

/** Whole commands and whole estimates, each as a ratio to something timed beside it. */
final class WholeRuns {
  private static final String CRITICAL = "--json --model ising --graph torus:32x32 --beta 0.88";

  /** By Kaufman's formula. */
  private static final double CRITICAL_LN_Z = 50.522126409;

  private static final int SEEDS = 20;

  private WholeRuns() {}

  static Map<String, Runnable> sections() {
    return new TreeMap<>(
        Map.of(
            "command",
            WholeRuns::command,
            "error",
            WholeRuns::error,
            "tuned",
            WholeRuns::tuned,
            "threads",
            WholeRuns::threads,
            "start",
            WholeRuns::start,
            "growth",
            WholeRuns::growth,
            "plan",
            WholeRuns::plan,
            "calls",
            WholeRuns::calls,
            "loading",
            () -> inFolder(WholeRuns::loading),
            "checkpoint",
            () -> inFolder(WholeRuns::checkpoint)));
  }

  static void run(List<String> chosen) {
    Command.partita("--version");
    sections()
        .forEach(
            (name, section) -> {
              if (chosen.isEmpty() || chosen.contains(name)) {
                section.run();
              }
            });
  }

  @FormatMethod
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  private static void command() {
    Baselines.Table table = new Baselines.Table(Models.graph("torus:32x32"), 1);
    table.setBeta(0.88);
    long start = System.nanoTime();
    for (int sweep = 0; sweep < 700_000_000 / 1024; sweep++) {
      table.sweep();
    }
    double baseline = (System.nanoTime() - start) / 1e9;
    double seconds =
        Command.median(7, seed -> Command.partita("estimate " + CRITICAL + " --seed " + seed));
    print(
        "command: %.2f s, against %.2f s for 700 million table updates; ratio %.2f",
        seconds, baseline, seconds / baseline);
  }

  private static void error() {
    double annealing =
        errorTimesCpu(
            "annealing",
            seed ->
                new Baselines.Table(Models.graph("torus:32x32"), seed).anneal(0.88, 10, 30_000));
    double partita =
        errorTimesCpu(
            "partita",
            seed ->
                Partita.create()
                    .model("ising")
                    .graph("torus:32x32")
                    .beta(0.88)
                    .seed(seed)
                    .estimate()
                    .lnZ());
    print("error: ratio %.0f", annealing / partita);
  }

  private static double errorTimesCpu(String name, IntToDoubleFunction estimate) {
    DoubleSupplier cpu =
        () -> ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
    double before = cpu.getAsDouble();
    double squared =
        IntStream.rangeClosed(1, SEEDS)
            .mapToDouble(estimate)
            .map(lnZ -> Math.pow(lnZ - CRITICAL_LN_Z, 2))
            .average()
            .orElseThrow();
    double each = (cpu.getAsDouble() - before) / SEEDS;
    print("error: %s has a mean squared error of %.2g for %.2f CPU seconds", name, squared, each);
    return squared * each;
  }

  private static void tuned() {
    String run =
        "estimate --json --model ising --graph torus:8x8 --beta 0.4 --method paired-product --parameters ";
    double paper = Command.median(5, seed -> Command.partita(run + "paper --seed " + seed));
    double tuned = Command.median(5, seed -> Command.partita(run + "tuned --seed " + seed));
    print(
        "tuned: whole command %.2f s, against %.2f s for the paper's parameters; ratio %.1f",
        tuned, paper, paper / tuned);
    Partita warm =
        Partita.create()
            .model("ising")
            .graph("torus:8x8")
            .beta(0.4)
            .set("method", "paired-product");
    ToDoubleFunction<String> seconds =
        parameters ->
            IntStream.range(0, 5)
                .mapToDouble(
                    seed ->
                        warm.set("parameters", parameters).seed(seed).estimate().cost().seconds())
                .sorted()
                .toArray()[2];
    double warmPaper = seconds.applyAsDouble("paper");
    double warmTuned = seconds.applyAsDouble("tuned");
    Parameters plan = warm.plan().approach().parameters().orElseThrow();
    print(
        "tuned: in a running JVM %.3f s, against %.2f s; ratio %.1f; TPA makes %.0f%% of the calls",
        warmTuned,
        warmPaper,
        warmPaper / warmTuned,
        100.0 * plan.d() / (double) (plan.d() + plan.r()));
  }

  private static void threads() {
    String run = "estimate " + CRITICAL + " --epsilon 0.025 --seed 1 --threads ";
    double one = Command.partita(run + 1).seconds();
    double two = Command.partita(run + 2).seconds();
    print("threads: %.1f s on one, %.1f s on two; ratio %.2f", one, two, one / two);
  }

  private static void start() {
    double empty =
        Command.median(
            15,
            i ->
                Command.run(
                    List.of("java", "-cp", "benchmarks/target/classes", Empty.class.getName()),
                    Map.of()));
    for (String arguments : List.of("--help", "list")) {
      double seconds = Command.median(15, i -> Command.partita(arguments));
      print(
          "start: %s takes %.3f s, against %.3f s for an empty program; ratio %.1f",
          arguments, seconds, empty, seconds / empty);
    }
  }

  private static void growth() {
    for (String size :
        List.of("50x50 --epsilon 0.1", "158x158 --epsilon 0.1", "50x50 --epsilon 0.01")) {
      Command done =
          Command.partita(
              "estimate --json --seed 1 --model ising --beta 0.4 --method bracket --graph torus:"
                  + size);
      print(
          "growth: torus:%s takes %.1f s and %.2g updates",
          size, done.seconds(), done.json().getDouble("siteUpdates"));
    }
    for (int side : new int[] {316, 1000}) {
      int heap = side * side / 1000;
      Config result =
          Command.partita(
                  "estimate --json --seed 1 --model ising --beta 0.4 --time-limit 20s --graph torus:"
                      + side
                      + "x"
                      + side,
                  "-Xmx" + heap + "m")
              .json();
      print(
          "growth: side %d in a heap of %d MB for 20 s gives [%s, %s], %s",
          side,
          heap,
          result.getString("lnZLow"),
          result.getString("lnZHigh"),
          result.getString("guarantee"));
    }
  }

  private static void plan() {
    for (String job :
        List.of(
            "ising --graph torus:8x8 --beta 0.4 --method paired-product --parameters paper",
            "ising --graph torus:48x48 --beta 0.88",
            "matchings --graph grid:40x40",
            "potts --states 3 --graph torus:20x20 --beta 1",
            "colorings --states 9 --graph grid:6x6 --method paired-product")) {
      double predicted =
          Command.partita("plan --json --seed 1 --model " + job).json().getDouble("seconds");
      double taken =
          Command.partita("estimate --json --seed 1 --model " + job).json().getDouble("seconds");
      print(
          "plan: %s: predicted %.1f s, took %.1f s; ratio %.2f",
          job, predicted, taken, predicted / taken);
    }
  }

  private static void calls() {
    print(
        "| N | q | epsilon | q / epsilon^2 | paired product, paper | paired product, tuned | bracket | TPA |%n|---|---|---|---|---|---|---|---|");
    for (int n : new int[] {4, 8, 16}) {
      for (double epsilon : new double[] {0.2, 0.1}) {
        Partita run =
            Partita.create()
                .model("spectrum")
                .set("file", "lower-bound:" + n + "," + n)
                .set("from-beta", 0)
                .set("confidence", 0.74)
                .epsilon(epsilon)
                .seed(1);
        // The family's least energy is 1, which the estimators shift away.
        double q = -run.exact().lnZ() - n * (n - 1) * Math.log(2);
        Partita product = run.set("method", "paired-product");
        print(
            "| %d | %.1f | %s | %.0f | %s |",
            n,
            q,
            epsilon,
            q / epsilon / epsilon,
            Stream.of(
                    product.set("parameters", "paper"),
                    product,
                    run.set("method", "bracket"),
                    run.set("method", "tpa"))
                .map(method -> Long.toString(method.estimate().cost().oracleCalls()))
                .collect(Collectors.joining(" | ")));
      }
    }
  }

  @FunctionalInterface
  private interface FolderWork {
    void run(Path folder) throws IOException;
  }

  private static void inFolder(FolderWork work) {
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

  private static void loading(Path folder) throws IOException {
    for (int edges : new int[] {500_000, 5_000_000}) {
      UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
      Path file =
          Files.write(
              folder.resolve("edges.txt"),
              Stream.generate(() -> random.nextInt(edges / 5) + "\t" + random.nextInt(edges / 5))
                  .limit(edges)
                  .toList());
      print(
          "loading: %d edges take %.2f s in a heap of 1 GB",
          edges,
          Command.partita("estimate --json --model ising --beta 0 --graph " + file, "-Xmx1g")
              .json()
              .getDouble("seconds"));
    }
  }

  private static void checkpoint(Path folder) {
    for (String job :
        List.of(
            CRITICAL + " --epsilon 0.04",
            "--json --model ising --graph torus:8x8 --beta 0.4 --method paired-product --epsilon 0.02")) {
      double plain = 0;
      double saved = 0;
      for (int round = 0; round < 3; round++) {
        plain += Command.partita("estimate --seed 1 " + job).seconds();
        saved +=
            Command.partita(
                    "estimate --seed 1 "
                        + job
                        + " --checkpoint "
                        + folder.resolve(job.length() + "-" + round))
                .seconds();
      }
      print(
          "checkpoint: %s: %.2f s with, %.2f s without; %+.1f%%",
          job, saved / 3, plain / 3, 100 * (saved / plain - 1));
    }
  }
}
