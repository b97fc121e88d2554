package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.partita.api.Approach;
import org.partita.api.BadInputException;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.RefusalException;
import org.partita.api.SamplerProvider;
import org.partita.api.SpinSystem;
import org.partita.internal.Providers;
import org.partita.samplers.internal.support.CostedKernel;

/**
 * The sampler checks, and what happens to faulty plug-ins. The checks state their own false-alarm
 * rate, below 1e-4 for each sampler.
 */
class PluginTest {
  @TempDir Path folder;

  /** Metropolis for two-state spins, with faults to order. */
  private record Planted(String name) implements SamplerProvider {
    @Override
    public Offer offer(Model model, Interval betas, Options options) {
      if (!(model instanceof SpinSystem spins) || spins.states() != 2) {
        return Offer.declined("two states only");
      }
      double uphill = options.number("uphill", name.equals("five-percent") ? 1.05 : 1);
      Kernel kernel =
          Kernel.of(
              model,
              () ->
                  (state, beta, random) -> {
                    if (name.equals("throws")) {
                      throw new IllegalStateException("out of order");
                    }
                    for (int site = 0; site < state.length; site++) {
                      double rise =
                          (name.equals("wrong-beta") ? 1.05 : 1)
                              * beta
                              * flipCost(spins, state, site);
                      state[site] ^= 1;
                      boolean proposed = name.equals("always-flips") || random.nextBoolean();
                      if (!(proposed
                          && random.nextDouble() < (rise > 0 ? uphill * Math.exp(-rise) : 1))) {
                        state[site] ^= 1;
                      }
                    }
                  });
      return switch (name) {
        case "one-sweep" -> Offer.of(kernel, (range, distance) -> 1);
        case "bounded" -> Offer.of(kernel, (range, distance) -> 40);
        case "shared-numbers" ->
            Offer.of(
                new CostedKernel(random -> kernel.newChains(sharing(random, model.sites())), 1, 1));
        default -> Offer.of(kernel);
      };
    }

    private static double flipCost(SpinSystem spins, int[] state, int site) {
      Graph graph = spins.graph();
      double cost = spins.field(site) * (1 - 2 * state[site]);
      for (int i = 0; i < graph.degree(site); i++) {
        cost +=
            graph.weight(graph.edge(site, i))
                * (1 - 2 * (state[site] ^ state[graph.neighbour(site, i)]));
      }
      return cost;
    }

    /** Gives pairs of lanes, which run one after the other, much the same numbers. */
    private static UniformRandomProvider sharing(UniformRandomProvider random, int sites) {
      long[] recent = new long[3 * sites];
      AtomicLong calls = new AtomicLong();
      return () -> {
        long call = calls.getAndIncrement();
        if (call % (8L * recent.length) < recent.length) {
          recent[(int) (call % recent.length)] = random.nextLong();
        }
        return recent[(int) (call % recent.length)];
      };
    }
  }

  static Stream<String> builtIn() {
    return Providers.loadable(SamplerProvider.class).stream().map(SamplerProvider::name);
  }

  @ParameterizedTest
  @MethodSource("builtIn")
  @Tag("slow")
  void everyBuiltInSamplerPasses(String name) {
    SamplerReport report = Runs.of("sampler=" + name).checkSampler();
    assertThat(report.failures()).isEmpty();
    assertThat(report.falseAlarmRate()).isBetween(1e-7, 1e-4);
  }

  @ParameterizedTest
  @CsvSource({
    "five-percent, invariance",
    "wrong-beta, invariance",
    "always-flips, ergodicity",
    "shared-numbers, independence",
    "one-sweep, bound",
    "throws, invariance"
  })
  @Tag("slow")
  void aPlantedFaultFails(String name, String check) {
    assertThat(Runs.of("").sampler(new Planted(name)).checkSampler().failures())
        .anyMatch(failure -> failure.startsWith(check + ":"));
  }

  @Test
  @Tag("slow")
  void theSameSamplerWithoutAFaultPasses() {
    assertThat(Runs.of("").sampler(new Planted("sound")).checkSampler().toString())
        .contains("sound passed all", "sound *", "glauber");
  }

  @Test
  void aPlugInsClaimIsNeverCalledProven() {
    Partita run = Runs.of("model=ising graph=cycle:4 beta=0.3 epsilon=0.5");
    for (String method : List.of("paired-product", "bracket")) {
      Approach approach =
          run.set("method", method).sampler(new Planted("bounded")).estimate().approach();
      assertThat(List.of(approach.guarantee(), approach.lowerEndProven()))
          .containsExactly(Guarantee.ASSUMED, false);
      assertThat(approach.evidence()).contains("the plug-in sampler 'bounded'");
    }
    Approach unbounded = run.sampler(new Planted("sound")).estimate().approach();
    assertThat(List.of(unbounded.guarantee(), unbounded.lowerEndProven()))
        .containsExactly(Guarantee.UNPROVEN, false);
    assertThatThrownBy(run.sampler(new Planted("bounded")).set("require-proof", true)::estimate)
        .isInstanceOf(RefusalException.class);
  }

  @Test
  void aFaultIsBlamedOnThePlugIn() {
    Partita run = Runs.of("model=ising graph=cycle:4 beta=0.3");
    assertThatThrownBy(run.sampler(new Planted("throws"))::estimate)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("plug-in sampler 'throws'", "out of order");
    assertThatThrownBy(run.sampler(new Planted("glauber"))::estimate)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("Planted", "has the name 'glauber'");
    assertThatThrownBy(run.sampler(new Planted("sound")).set("samplers.sound.uphil", 1)::estimate)
        .hasMessageContaining("Did you mean 'samplers.sound.uphill'?");
  }

  @Test
  void aProviderThatDoesNotLoadIsNamed() throws IOException {
    Path jar = folder.resolve("broken.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("META-INF/services/" + SamplerProvider.class.getName()));
      out.write("com.example.Missing\n".getBytes(StandardCharsets.UTF_8));
    }
    Runs.Output output = Runs.cli("list --plugin", jar);
    assertThat(output.status()).isEqualTo(2);
    assertThat(output.err()).contains("com.example.Missing").doesNotContain("\tat ");
  }
}
