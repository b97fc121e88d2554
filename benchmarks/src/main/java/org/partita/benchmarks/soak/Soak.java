package org.partita.benchmarks.soak;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.LongStream;
import org.partita.Partita;

/** The soak command, which looks for wrong answers through the public library alone. */
public final class Soak {
  public static final String USAGE =
      "soak [--runs N] [--confidence P] [--first-seed S] [--method ROW] [--case SEED]";

  private static final Duration TIME_LIMIT = Duration.ofSeconds(1);

  /** A single case runs on cold code, and must still get as far as it did among the others. */
  private static final Duration SINGLE_CASE_TIME_LIMIT = Duration.ofSeconds(10);

  private Soak() {}

  /**
   * Checks the runs that the arguments name, each of which varies {@code base}.
   *
   * @return the exit status: 0 for a pass, 1 for a failure and 2 for bad arguments
   */
  public static int run(Partita base, List<String> arguments, PrintStream out) {
    SoakOptions options;
    try {
      options = SoakOptions.parse(arguments);
    } catch (IllegalArgumentException e) {
      out.println(e.getMessage() + "\nUsage: " + USAGE);
      return 2;
    }
    Partita configured = base.set("confidence", options.confidence()).set("threads", 1);
    boolean passed =
        options.singleCase().isPresent()
            ? repeat(configured, options.singleCase().getAsLong(), out)
            : soak(configured, options, out);
    return passed ? 0 : 1;
  }

  private static boolean soak(Partita base, SoakOptions options, PrintStream out) {
    List<Outcome> outcomes = new ArrayList<>();
    // Runs differ widely in length, so they are handed out one at a time.
    ExecutorService pool = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
    try {
      LongStream.iterate(options.firstSeed(), seed -> seed + 1)
          .filter(seed -> options.takes(SoakCase.of(seed).method()))
          .limit(options.runs())
          .mapToObj(
              seed ->
                  CompletableFuture.supplyAsync(
                      () -> CaseRunner.run(base, SoakCase.of(seed), TIME_LIMIT), pool))
          .toList()
          .forEach(pending -> outcomes.add(pending.join()));
    } finally {
      pool.shutdownNow();
    }
    Report report = new Report(outcomes, options.confidence());
    report.print(out);
    return report.passed();
  }

  private static boolean repeat(Partita base, long seed, PrintStream out) {
    SoakCase soakCase = SoakCase.of(seed);
    out.println(soakCase.summary() + "\n" + soakCase.model().listing());
    Outcome outcome = CaseRunner.run(base, soakCase, SINGLE_CASE_TIME_LIMIT);
    out.println(outcome.verdict().label() + ": " + outcome.detail());
    if (outcome.stoppedByClock()) {
      out.println("The clock stopped this run, so a repeat may differ.");
    }
    return !outcome.verdict().isFailure();
  }
}
