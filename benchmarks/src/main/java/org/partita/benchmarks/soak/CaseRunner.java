package org.partita.benchmarks.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.partita.Partita;
import org.partita.api.BadInputException;
import org.partita.api.Estimate;
import org.partita.api.RefusalException;

/** Carries out one case and judges whatever comes of it. */
final class CaseRunner {
  /** A run that is still going this long after its time limit has ignored its listener. */
  private static final Duration GRACE = Duration.ofSeconds(30);

  private CaseRunner() {}

  static Outcome run(Partita base, SoakCase soakCase, Duration timeLimit) {
    Truth truth = soakCase.truth();
    RunGuard guard = new RunGuard(soakCase.progressLimit(), timeLimit);
    FutureTask<Estimate> answer = new FutureTask<>(() -> ask(base, soakCase, guard));
    // On a thread of its own, a run that hangs cannot hold up the rest.
    Thread thread = new Thread(answer, "soak-" + soakCase.seed());
    thread.setDaemon(true);
    thread.start();
    try {
      Estimate estimate = answer.get(timeLimit.plus(GRACE).toMillis(), TimeUnit.MILLISECONDS);
      Answer given = Answer.of(estimate);
      return Outcome.of(
          soakCase,
          Optional.of(given.guarantee()),
          given.judge(truth),
          describe(estimate, truth),
          guard);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      return cause instanceof RefusalException || cause instanceof BadInputException
          ? Outcome.of(
              soakCase,
              Optional.empty(),
              Verdict.REFUSED,
              String.valueOf(cause.getMessage()),
              guard)
          : Outcome.of(soakCase, Optional.empty(), Verdict.CRASHED, describe(cause), guard);
    } catch (TimeoutException e) {
      answer.cancel(true);
      return Outcome.of(
          soakCase, Optional.empty(), Verdict.HUNG, "The listener could not stop it.", guard);
    } catch (InterruptedException e) {
      answer.cancel(true);
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The soak was interrupted.", e);
    }
  }

  private static Estimate ask(Partita base, SoakCase soakCase, RunGuard guard) throws IOException {
    Path folder = Files.createTempDirectory("partita-soak");
    try {
      return soakCase.ask(base, folder, guard);
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }

  private static String describe(Estimate estimate, Truth truth) {
    return String.format(
        Locale.ROOT,
        "%s in [%s, %s], %s by %s with sampler %s; the truth is %s",
        estimate.lnZ(),
        estimate.lnZLow(),
        estimate.lnZHigh(),
        estimate.guarantee().label(),
        estimate.approach().method(),
        estimate.approach().sampler(),
        truth);
  }

  private static String describe(Throwable failure) {
    return failure
        + Arrays.stream(failure.getStackTrace())
            .limit(4)
            .map(frame -> "\n      at " + frame)
            .collect(Collectors.joining());
  }
}
