package org.partita.benchmarks;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** A finished process: its wall time, and what it printed. */
record Command(double seconds, String out) {
  static Command run(List<String> words, Map<String, String> environment) {
    ProcessBuilder builder =
        new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().putAll(environment);
    long start = System.nanoTime();
    try {
      Process process = builder.start();
      String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(words + " failed");
      }
      return new Command((System.nanoTime() - start) / 1e9, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs the launcher, as a user would. */
  static Command partita(String arguments, String javaOptions) {
    return run(
        Splitter.on(' ').splitToList("./partita " + arguments),
        Map.of("PARTITA_JAVA_OPTS", javaOptions));
  }

  static Command partita(String arguments) {
    return partita(arguments, "");
  }

  Config json() {
    return ConfigFactory.parseString(out);
  }
}
