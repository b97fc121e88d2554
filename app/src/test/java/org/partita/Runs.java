package org.partita;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.partita.api.Estimate;
import org.partita.api.Listener;
import org.partita.api.Progress;
import org.partita.internal.cli.Cli;

/** Short ways for tests to describe and make runs. */
public final class Runs {
  private static final Partita DEFAULTS = Partita.create();

  /** The project's top folder. */
  public static final Path ROOT = Path.of(System.getProperty("partita.root"));

  private Runs() {}

  /**
   * A run from settings such as {@code "model=ising graph=torus:4x4"}, with seed 1 unless they name
   * one.
   */
  public static Partita of(String settings) {
    Partita run = DEFAULTS.seed(1);
    for (String setting : Splitter.on(' ').omitEmptyStrings().split(settings)) {
      run =
          run.set(
              setting.substring(0, setting.indexOf('=')),
              setting.substring(setting.indexOf('=') + 1));
    }
    return run;
  }

  /** The digits that must repeat. */
  public static List<Double> digits(Estimate estimate) {
    return List.of(
        estimate.lnZ(),
        estimate.lnZLow(),
        estimate.lnZHigh(),
        (double) estimate.cost().oracleCalls(),
        (double) estimate.cost().siteUpdates());
  }

  /** What a command line did. */
  public record Output(int status, String out, String err) {
    /** The one JSON object on standard output, read strictly. */
    public Config json() {
      return ConfigFactory.parseString(
          out, ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON));
    }
  }

  /**
   * Runs a command line in this process; {@code whole} are further arguments that may hold spaces.
   */
  public static Output cli(String words, Object... whole) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Stream.concat(
                Splitter.on(' ').omitEmptyStrings().splitToStream(words),
                Arrays.stream(whole).map(Object::toString))
            .toArray(String[]::new);
    return new Output(
        new Cli(new PrintWriter(out), new PrintWriter(err), false, () -> false).run(args),
        out.toString(),
        err.toString());
  }

  /** Asks a run to stop once it has reported its progress this many times. */
  static Listener stoppingAfter(int reports) {
    AtomicInteger seen = new AtomicInteger();
    return new Listener() {
      @Override
      public void onProgress(Progress progress) {
        seen.incrementAndGet();
      }

      @Override
      public boolean wantsStop() {
        return seen.get() >= reports;
      }
    };
  }
}
