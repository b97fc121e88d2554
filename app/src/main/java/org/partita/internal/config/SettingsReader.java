package org.partita.internal.config;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Mixing;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.spectrum.SpectrumEstimator;

/** Turns the text of the settings into checked values. */
public final class SettingsReader {
  private static final double USUAL_KAPPA = 0.005;
  private static final double LEAST_EPSILON = 1e-6;
  private static final double MOST_EPSILON = 1e6;

  private static final double LEAST_TOLERANCE = 1e-5;
  static final String PER_SITE = "precision-per-site";

  /** The keys that only sampling uses. */
  static final Pattern SAMPLING_KEYS = Pattern.compile("parameters|d|m|r|(bracket|mixing)\\..*");

  private SettingsReader() {}

  public static Settings read(
      Configuration given, List<String> samplers, double timeLimit, Settings.CurveRequest asked) {
    MethodName method =
        MethodName.valueOf(
            constant(
                given.choice(
                    "method",
                    "",
                    Arrays.stream(MethodName.values()).map(MethodName::label).toList())));
    String sampler =
        given.choice(
            "sampler", "", Stream.concat(Stream.of(Settings.AUTO), samplers.stream()).toList());
    Settings.Accuracy accuracy = accuracy(given);
    double m = given.number("m", 1);
    if (!(m > 0 && m < 1e12)) {
      throw given.invalid("m", "must be above 0 and below 1e12");
    }
    Settings.Tuning tuning =
        new Settings.Tuning(
            given.choice("parameters", "", List.of("tuned", "paper")).equals("paper"),
            optionalCount(given, "d", 1 << 16),
            given.text("m").isPresent() ? OptionalDouble.of(m) : OptionalDouble.empty(),
            optionalCount(given, "r", Integer.MAX_VALUE));
    int groupSize =
        Integer.parseInt(given.choice("bracket.group-size", "", List.of("8", "16", "32", "64")));
    boolean wantsCurve =
        asked == Settings.CurveRequest.REQUIRED
            || given.text("curve").isPresent()
            || given.text("report").isPresent();
    return new Settings(
        method,
        sampler,
        accuracy,
        tuning,
        mixing(given),
        groupSize,
        given.flag("bracket.draws-only"),
        tables(given),
        wantsCurve ? Settings.CurveRequest.REQUIRED : asked,
        seed(given),
        new Settings.FirstRun(timeLimit, wantsCurve));
  }

  private static Settings.Tables tables(Configuration given) {
    double proofSeconds = seconds(given.text("proof.max-work").orElseThrow());
    if (!(proofSeconds >= 0)) {
      throw given.invalid("proof.max-work", "must be 0, or a duration such as 60s, 5m or 2h");
    }
    boolean keepsSampling =
        given.keys().stream().anyMatch(key -> SAMPLING_KEYS.matcher(key).matches());
    return new Settings.Tables(
        given.integer("mini-bucket.max-entries", 0, 1, 1 << 30), proofSeconds, keepsSampling);
  }

  private static String constant(String label) {
    return label.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static OptionalInt optionalCount(Configuration given, String key, int most) {
    return given.text(key).isPresent()
        ? OptionalInt.of(given.integer(key, 0, 1, most))
        : OptionalInt.empty();
  }

  private static Settings.Accuracy accuracy(Configuration given) {
    if (given.text(PER_SITE).isPresent() && given.keys().contains("epsilon")) {
      throw given.invalid(PER_SITE, "cannot be set together with 'epsilon'");
    }
    double perSite = given.number(PER_SITE, 1);
    if (!(perSite > 0 && perSite <= MOST_EPSILON)) {
      throw given.invalid(PER_SITE, "must be above 0 and at most 1e6, as in 0.001");
    }
    double epsilon = given.number("epsilon", 0);
    if (epsilon < LEAST_EPSILON || epsilon > MOST_EPSILON) {
      throw given.invalid("epsilon", "must be from 1e-6 to 1e6");
    }
    double confidence = given.number("confidence", 0);
    if (confidence < 0.5 || confidence > 1 - 1e-12) {
      throw given.invalid("confidence", "must be at least 0.5 and below 1, as in 0.95");
    }
    double kappa = given.number("kappa", Math.min(USUAL_KAPPA, (1 - confidence) / 10));
    if (kappa < 1e-100 || kappa >= (1 - confidence) * (1 - 1e-9)) {
      throw given.invalid(
          "kappa",
          "must be above 0 and below 1 - confidence, which is " + Numbers.brief(1 - confidence));
    }
    return new Settings.Accuracy(epsilon, confidence, kappa, given.flag("require-proof"));
  }

  /** The settings with any precision per site, which has to wait for the model. */
  public static Settings forSites(Configuration given, Settings settings, int sites) {
    if (given.text(PER_SITE).isEmpty()) {
      return settings;
    }
    Settings perSite = settings.withPrecisionPerSite(given.number(PER_SITE, 1), Math.max(1, sites));
    if (perSite.accuracy().epsilon() < LEAST_EPSILON) {
      throw given.invalid(
          PER_SITE, "times the number of sites, which is " + sites + ", must be at least 1e-6");
    }
    return perSite;
  }

  private static Mixing mixing(Configuration given) {
    String mode = given.choice("mixing.mode", "", List.of("proven", "stated", "measured", "fixed"));
    requireExactlyFor(given, "mixing.time", "stated", mode);
    requireExactlyFor(given, "mixing.sweeps", "fixed", mode);
    double time = given.number("mixing.time", 1);
    if (time <= 0) {
      throw given.invalid("mixing.time", "must be above 0");
    }
    return new Mixing(
        Mixing.Mode.valueOf(constant(mode)),
        time,
        given.integer("mixing.sweeps", 1, 1, Integer.MAX_VALUE),
        given.integer("mixing.max-sweeps", 0, 1, Integer.MAX_VALUE));
  }

  private static void requireExactlyFor(
      Configuration given, String key, String itsMode, String mode) {
    if (given.text(key).isPresent() != mode.equals(itsMode)) {
      throw given.invalid(
          key,
          (mode.equals(itsMode) ? "is needed" : "has an effect only")
              + " when mixing.mode is "
              + itsMode);
    }
  }

  /** With a time limit and no accuracy, a spectrum takes all the time. */
  public static SpectrumEstimator.Request spectrum(Configuration given) {
    double width = given.number("spectrum.bin-width", 1);
    if (!(width > 0)) {
      throw given.invalid("spectrum.bin-width", "must be above 0");
    }
    return new SpectrumEstimator.Request(
        given.text("spectrum.bin-width").isPresent()
            ? OptionalDouble.of(width)
            : OptionalDouble.empty(),
        Double.isFinite(timeLimit(given))
            && !given.keys().contains("epsilon")
            && given.text(PER_SITE).isEmpty());
  }

  /** How far the proven ends of a mean may lie from its estimate. */
  public static double tolerance(Configuration given) {
    double tolerance = given.number("tolerance", 0);
    if (!(tolerance >= LEAST_TOLERANCE)) {
      throw given.invalid("tolerance", "must be at least 1e-5, as in 0.01");
    }
    return tolerance;
  }

  /** The seed that was set, or a random one that is short enough to type. */
  public static long seed(Configuration given) {
    try {
      return given
          .text("seed")
          .map(text -> Long.parseLong(text.strip()))
          .orElseGet(() -> (long) ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE));
    } catch (NumberFormatException e) {
      throw given.invalid("seed", "must be a whole number of at most 18 digits");
    }
  }

  /** The beta that was set, as itself or as a temperature. */
  public static OptionalDouble target(Configuration given) {
    OptionalDouble temperature = beta(given, "temperature");
    if (temperature.isPresent() && given.text("beta").isPresent()) {
      throw given.invalid("temperature", "cannot be set together with 'beta'");
    }
    return temperature.isPresent()
        ? OptionalDouble.of(1 / temperature.getAsDouble() + 0.0)
        : beta(given, "beta");
  }

  public static OptionalDouble beta(Configuration given, String key) {
    OptionalDouble beta =
        given.text(key).stream().mapToDouble(text -> Numbers.parse(text) + 0.0).findFirst();
    if (Double.isNaN(beta.orElse(0))) {
      throw given.invalid(
          key, "must be a number, inf or -inf, not '" + given.text(key).orElseThrow() + "'");
    }
    return beta;
  }

  /** The limit in seconds, or infinity. */
  public static double timeLimit(Configuration given) {
    Optional<String> text = given.text("time-limit");
    double seconds = text.map(SettingsReader::seconds).orElse(Double.POSITIVE_INFINITY);
    if (!(seconds > 0)) {
      throw given.invalid(
          "time-limit",
          "must be a positive duration such as 20s, 5m or 2h, not '" + text.orElseThrow() + "'");
    }
    return seconds;
  }

  /** The seconds in a duration or a bare number, or NaN for anything else. */
  private static double seconds(String text) {
    double number = Numbers.parse(text);
    String duration =
        text.strip()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("mins?$", "m")
            .replaceFirst("secs?$", "s");
    try {
      return Double.isNaN(number)
          ? ConfigValueFactory.fromAnyRef(duration).atKey("limit").getDuration("limit").toNanos()
              / 1e9
          : number;
    } catch (ConfigException e) {
      return Double.NaN;
    }
  }
}
