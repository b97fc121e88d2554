package org.partita.internal.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.partita.api.Progress;
import org.partita.internal.config.Configuration;

/** Progress for other programs to read: one JSON object a line, a few times a second. */
final class ProgressJson {
  private static final double PAUSE_SECONDS = 0.25;

  private final PrintWriter err;
  private final boolean wanted;
  private final DoubleSupplier clock;
  private double nextSeconds;
  private double firstSampleSeconds;
  private long samples;

  /** {@code clock} gives the seconds since the command began. */
  ProgressJson(PrintWriter err, boolean wanted, DoubleSupplier clock) {
    this.err = err;
    this.wanted = wanted;
    this.clock = clock;
  }

  static ProgressJson start(PrintWriter err, Configuration configuration) {
    long start = System.nanoTime();
    ProgressJson progress =
        new ProgressJson(
            err,
            configuration.choice("progress", "auto", List.of("auto", "json")).equals("json"),
            () -> (System.nanoTime() - start) / 1e9);
    // Reading a model and summing it exactly report nothing, so a reader needs this sign of life.
    progress.write("start", Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    return progress;
  }

  boolean wanted() {
    return wanted;
  }

  void report(Progress progress) {
    write(progress.phase(), progress.secondsLeft(), progress.lnZLow(), progress.lnZHigh());
  }

  /** Counts one more of {@code total} samples as written. */
  void sampled(long total) {
    double now = clock.getAsDouble();
    if (samples++ == 0) {
      firstSampleSeconds = now;
    }
    double left = (now - firstSampleSeconds) * (double) (total - samples) / (double) (samples - 1);
    write("sample", left, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  private synchronized void write(String phase, double secondsLeft, double low, double high) {
    double seconds = clock.getAsDouble();
    if (!wanted || seconds < nextSeconds) {
      return;
    }
    nextSeconds = seconds + PAUSE_SECONDS;
    StringWriter line = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(line)) {
      json.writeStartObject();
      json.writeStringField("phase", phase);
      json.writeNumberField("seconds", seconds);
      json.writeObjectField("secondsLeft", Double.isFinite(secondsLeft) ? secondsLeft : null);
      json.writeNumberField("lnZLow", low);
      json.writeNumberField("lnZHigh", high);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    err.println(line);
    err.flush();
  }
}
