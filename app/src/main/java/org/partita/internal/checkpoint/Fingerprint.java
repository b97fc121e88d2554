package org.partita.internal.checkpoint;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Graph;
import org.partita.api.Model;
import org.partita.api.Packing;
import org.partita.api.Spectrum;
import org.partita.api.SpinSystem;
import org.partita.api.internal.Rounding;
import org.partita.estimator.internal.oracle.Replacements;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.internal.config.Configuration;

/**
 * What makes two runs the same run, as named values, so that a refusal can say which one differs.
 */
public final class Fingerprint {
  /** The key of a second hash, which format 1 did not have. */
  static final String LAST_DIGITS = "the model's last digits";

  private static final int TRIAL_STATES = 64;
  private static final int ROUNDED_BITS = 12;

  private Fingerprint() {}

  public static Map<String, String> of(
      Problem problem, Settings settings, Replacements replacements, Configuration configuration) {
    Map<String, String> parts = new TreeMap<>();
    BiConsumer<String, Double> number = (key, value) -> parts.put(key, Double.toHexString(value));
    parts.put("model", digest(problem.model(), ROUNDED_BITS));
    if (lastDigitsMatter(problem)) {
      parts.put(LAST_DIGITS, digest(problem.model(), 0));
    }
    if (problem.isBand()) {
      parts.put(
          "betas", problem.betas().stream().map(String::valueOf).collect(Collectors.joining(", ")));
    } else {
      number.accept("beta", problem.beta());
    }
    problem.fromBeta().ifPresent(from -> number.accept("from-beta", from));
    parts.put("method", settings.method().label());
    parts.put("sampler", settings.sampler());
    number.accept("confidence", settings.accuracy().confidence());
    number.accept("kappa", settings.accuracy().kappa());
    parts.put("require-proof", Boolean.toString(settings.accuracy().requireProof()));
    parts.put("parameters", settings.tuning().paper() ? "paper" : "tuned");
    settings.tuning().d().ifPresent(d -> parts.put("d", Integer.toString(d)));
    settings.tuning().m().ifPresent(m -> number.accept("m", m));
    settings.tuning().r().ifPresent(r -> parts.put("r", Integer.toString(r)));
    parts.put("mixing.mode", settings.mixing().mode().name().toLowerCase(Locale.ROOT));
    number.accept("mixing.time", settings.mixing().time());
    parts.put("mixing.sweeps", Integer.toString(settings.mixing().sweeps()));
    parts.put("mixing.max-sweeps", Integer.toString(settings.mixing().maxSweeps()));
    parts.put("bracket.group-size", Integer.toString(settings.groupSize()));
    parts.put("bracket.draws-only", Boolean.toString(settings.drawsOnly()));
    configuration.keys().stream()
        .filter(
            key ->
                key.startsWith("mini-bucket.")
                    || key.startsWith("samplers.")
                    || key.startsWith("models."))
        .forEach(key -> parts.put(key, configuration.text(key).orElse("")));
    // The name of a lambda's class ends in an address, which differs between processes.
    replacements
        .byName()
        .forEach(
            (name, part) ->
                parts.put(name, part.getClass().getName().replaceFirst("\\$\\$.*", "")));
    return parts;
  }

  /** Whether the bits that the first hash rounds away could move ln Z by a notable amount. */
  private static boolean lastDigitsMatter(Problem problem) {
    Model model = problem.model();
    double beta =
        DoubleStream.concat(
                problem.betas().stream().mapToDouble(target -> target), problem.fromBeta().stream())
            .filter(Double::isFinite)
            .map(Math::abs)
            .sum();
    return (1 << ROUNDED_BITS)
            * (Rounding.of(model).once(beta) + Rounding.UNIT * Math.abs(model.logStates()))
        > Rounding.NOTABLE;
  }

  /**
   * A hash of the model's content, not of its file's name or spelling. Tables are logarithms, whose
   * last digits may vary between machines, so they are rounded. Stored checkpoints hold this hash,
   * so it must never change.
   */
  private static String digest(Model model, int roundedBits) {
    Hasher hash = Hashing.sha256().newHasher().putInt(model.sites());
    IntStream.range(0, model.sites()).forEach(site -> hash.putInt(model.states(site)));
    DoubleConsumer real =
        value ->
            hash.putLong(
                (Double.doubleToLongBits(value + 0.0) + (1 << roundedBits >> 1)) >> roundedBits);
    if (model instanceof SpinSystem spins) {
      put(hash.putChar('s'), spins.graph(), real);
      real.accept(spins.offset());
      IntStream.range(0, model.sites()).mapToDouble(spins::field).forEach(real);
    } else if (model instanceof Packing packing) {
      put(
          hash.putChar(packing.kind() == Packing.Kind.MATCHINGS ? 'm' : 'i'),
          packing.graph(),
          weight -> {});
    } else if (model instanceof FactorGraph network) {
      for (Factor factor : network.factors()) {
        Arrays.stream(factor.scope()).forEach(hash.putChar('f')::putInt);
        Arrays.stream(factor.energies()).forEach(real);
      }
    } else if (model instanceof Spectrum spectrum) {
      IntStream.range(0, model.states(0))
          .forEach(
              level ->
                  DoubleStream.of(spectrum.levelEnergy(level), spectrum.logCount(level))
                      .forEach(real));
    } else {
      // A model without structure is known by its class and its energies on fixed pseudo-random
      // states.
      hash.putString(model.getClass().getName(), StandardCharsets.UTF_8);
      UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
      for (int trial = 0; trial < TRIAL_STATES; trial++) {
        real.accept(
            model.energy(
                IntStream.range(0, model.sites())
                    .map(site -> random.nextInt(model.states(site)))
                    .toArray()));
      }
    }
    return hash.hash().toString();
  }

  private static void put(Hasher hash, Graph graph, DoubleConsumer weights) {
    for (int e = 0; e < graph.edges(); e++) {
      hash.putInt(graph.from(e)).putInt(graph.to(e));
      weights.accept(graph.weight(e));
    }
  }
}
