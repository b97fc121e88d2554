package org.partita.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Graph;
import org.partita.models.Models;

/**
 * Whole commands of this build beside those of another, taking turns. A ratio above 1 favours this
 * one.
 */
final class OtherBuild {
  static final String USAGE = "against LAUNCHER [jobs] [critical] [epsilon] [loading]";

  private static final int SEEDS = 3;
  private static final String CRITICAL = "ising --beta 0.88 --graph torus:";

  private final String launcher;

  private OtherBuild(String launcher) {
    this.launcher = launcher;
  }

  static void run(String launcher, List<String> chosen) {
    OtherBuild other = new OtherBuild(launcher);
    // Either launcher may first have to build its jar.
    Command.partita("--version");
    Command.launch(launcher, "--version", "");
    Predicate<String> wanted = name -> chosen.isEmpty() || chosen.contains(name);
    if (wanted.test("jobs")) {
      FileRuns.inFolder(other::jobs);
    }
    if (wanted.test("critical")) {
      other.compare(CRITICAL + "128x128", 1);
    }
    if (wanted.test("epsilon")) {
      String job =
          "estimate --json --method bracket --model " + CRITICAL + "64x64 --seed 1 --epsilon ";
      WholeRuns.print(
          "epsilon: 0.03 against 0.1: %s",
          SideBySide.of(
              1,
              round -> Command.partita(job + 0.03).seconds(),
              round -> Command.partita(job + 0.1).seconds()));
    }
    if (wanted.test("loading")) {
      FileRuns.inFolder(folder -> FileRuns.loadingAgainst(launcher, folder));
    }
  }

  /**
   * The system property {@code glass} may name a file of couplings to use instead of the generated
   * one.
   */
  private void jobs(Path folder) {
    String glass =
        Objects.requireNonNullElseGet(
            System.getProperty("glass"), () -> gaussianGrid(folder).toString());
    double[] ratios = {
      compare(CRITICAL + "64x64", SEEDS),
      compare("ising --graph torus:48x48 --beta 0.8 --field 0.05", SEEDS),
      compare("ising --convention physics --beta 1 --graph " + glass, SEEDS),
      compare("potts --states 3 --graph torus:32x32 --beta 1.005", SEEDS),
      compare("potts --states 10 --graph torus:16x16 --beta 1.426", SEEDS),
      compare("colorings --states 9 --graph grid:32x32", SEEDS),
      compare("independent-sets --graph grid:100x100", SEEDS)
    };
    WholeRuns.print(
        "jobs: the geometric mean of the ratios is %.2f", StatUtils.geometricMean(ratios));
  }

  private static Path gaussianGrid(Path folder) {
    Graph grid = Models.graph("grid:32x32");
    ZigguratSampler.NormalizedGaussian gaussian =
        ZigguratSampler.NormalizedGaussian.of(RandomSource.SPLIT_MIX_64.create(1L));
    try {
      return Files.write(
          folder.resolve("glass.txt"),
          IntStream.range(0, grid.edges())
              .mapToObj(e -> grid.from(e) + " " + grid.to(e) + " " + gaussian.sample())
              .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Prints and returns the ratio of the geometric means of a job's times. */
  private double compare(String job, int seeds) {
    DescriptiveStatistics theirs = new DescriptiveStatistics();
    DescriptiveStatistics ours = new DescriptiveStatistics();
    Set<String> labels = new LinkedHashSet<>();
    for (int seed = 1; seed <= seeds; seed++) {
      String arguments = "estimate --json --method bracket --seed " + seed + " --model " + job;
      Command other = Command.launch(launcher, arguments, "");
      Command own = Command.partita(arguments);
      theirs.addValue(other.seconds());
      ours.addValue(own.seconds());
      labels.add(label(other) + " against " + label(own));
    }
    double ratio = theirs.getGeometricMean() / ours.getGeometricMean();
    WholeRuns.print(
        "%s: %.1f s against %.1f s, ratio %.2f; %s",
        job, theirs.getGeometricMean(), ours.getGeometricMean(), ratio, labels);
    return ratio;
  }

  private static String label(Command done) {
    return done.json().getString("guarantee")
        + (done.json().getBoolean("converged") ? "" : " (not converged)");
  }
}
