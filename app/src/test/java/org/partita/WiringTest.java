package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.AbstractModule;
import com.google.inject.name.Names;
import com.typesafe.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.BadInputException;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Listener;
import org.partita.api.MixingTime;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.Oracle;
import org.partita.api.OracleFactory;
import org.partita.api.Progress;
import org.partita.api.RandomStreams;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.run.Streams;
import org.partita.samplers.internal.BuiltInSamplers;

/** Each replaceable part, bound in a user's module. The intervals miss with chance 1e-4 each. */
public class WiringTest {
  private static final Queue<String> SWEPT_BY = new java.util.concurrent.ConcurrentLinkedQueue<>();

  @TempDir Path folder;

  private static Partita with(com.google.inject.Module module) {
    return Partita.create(module)
        .model("ising")
        .graph("cycle:6")
        .beta(0.5)
        .epsilon(0.4)
        .confidence(0.9999)
        .seed(1);
  }

  private static void assertHolds(Estimate estimate, Guarantee guarantee) {
    assertThat(estimate.guarantee()).isEqualTo(guarantee);
    assertThat(Math.log(Math.pow(1 + Math.exp(-0.5), 6) + Math.pow(1 - Math.exp(-0.5), 6)))
        .isBetween(estimate.lnZLow(), estimate.lnZHigh());
  }

  /** Partita's own exact sampler, which declares some distance and counts its samples. */
  private static OracleFactory oracle(double distance, AtomicLong samples) {
    return (model, betas) -> {
      Oracle exact =
          ((Offer.Direct)
                  new BuiltInSamplers.RandomCluster().offer(model, betas, Options.of(Map.of())))
              .oracle();
      return new Oracle() {
        @Override
        public Quote quote(Interval range, double affordable) {
          return new Quote(0, 10, 100, true, "a test");
        }

        @Override
        public Batch draw(Request request, UniformRandomProvider random) {
          samples.addAndGet(request.betas().length);
          Batch batch = exact.draw(request, random);
          return new Batch(batch.energies(), batch.states(), distance, batch.sweeps());
        }
      };
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "paired-product", "bracket", "tpa"})
  void aReplacedOracleIsUsedAndGuarded(String method) {
    AtomicLong samples = new AtomicLong();
    Estimate estimate =
        with(binder -> binder.bind(OracleFactory.class).toInstance(oracle(0, samples)))
            .method(method)
            .estimate();
    assertHolds(estimate, Guarantee.ASSUMED);
    assertThat(estimate.cost().oracleCalls()).isBetween(1L, samples.get());
    assertThat(estimate.approach().evidence()).contains("the replaced oracle");
    assertThatThrownBy(
            with(binder -> binder.bind(OracleFactory.class).toInstance(oracle(0.01, samples)))
                    .method(method)
                ::estimate)
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("but the budget allows");
  }

  @Test
  void aReplacedMixingTimeMakesAutoChooseAChainAndSetsItsLength() {
    Partita run =
        with(
            binder ->
                binder.bind(MixingTime.class).toInstance((model, sampler, betas, distance) -> 37));
    Estimate estimate = run.estimate();
    assertHolds(estimate, Guarantee.ASSUMED);
    assertThat(estimate.cost().siteUpdates()).isEqualTo(37 * 6 * estimate.cost().oracleCalls());
    assertThat(run.method("bracket").estimate().approach().evidence())
        .contains("the mixing time that a Guice module supplies");
    assertThat(run.sample(3, state -> {}).guarantee()).isEqualTo(Guarantee.ASSUMED);
    assertThatThrownBy(run.set("require-proof", true)::estimate)
        .isInstanceOf(RefusalException.class);
    assertThatThrownBy(run.set("mixing.mode", "measured")::estimate)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("mixing.mode");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "bracket"})
  void replacedStreamsGiveAllTheRandomNumbers(String method) {
    Partita run =
        with(binder ->
                binder
                    .bind(RandomStreams.class)
                    .toInstance((seed, path) -> Streams.DEFAULT.stream(7, path)))
            .method(method);
    Estimate estimate = run.estimate();
    assertHolds(estimate, Guarantee.ASSUMED);
    assertThat(estimate.approach().lowerEndProven()).isFalse();
    assertThat(Runs.digits(run.seed(2).estimate())).isEqualTo(Runs.digits(estimate));
  }

  @Test
  void aReplacedExecutorRunsTheTasksAndChangesNothingElse() {
    AtomicLong tasks = new AtomicLong();
    Executor inPlace =
        task -> {
          tasks.incrementAndGet();
          task.run();
        };
    Estimate estimate =
        with(binder ->
                binder
                    .bind(Executor.class)
                    .annotatedWith(Names.named("partita"))
                    .toInstance(inPlace))
            .method("bracket")
            .estimate();
    long used = tasks.get();
    assertHolds(estimate, Guarantee.PROVEN);
    assertThat(used).isPositive();
    assertThat(
            Runs.digits(
                with(binder -> binder.bind(Executor.class).toInstance(inPlace))
                    .method("bracket")
                    .estimate()))
        .isEqualTo(Runs.digits(estimate));
    assertThat(tasks).hasValue(used);
  }

  @Test
  void aReplacedListenerHearsTheProgress() {
    List<Progress> heard = new ArrayList<>();
    Estimate estimate =
        with(binder -> binder.bind(Listener.class).toInstance(heard::add))
            .method("bracket")
            .estimate();
    assertHolds(estimate, Guarantee.PROVEN);
    assertThat(heard.get(heard.size() - 1).lnZLow()).isEqualTo(estimate.lnZLow());
  }

  /** A module that the command line can name. */
  public static final class SlowMixing extends AbstractModule {
    @Override
    protected void configure() {
      bind(MixingTime.class)
          .toInstance(
              (model, sampler, betas, distance) -> {
                SWEPT_BY.add(sampler);
                return 50;
              });
    }
  }

  @Test
  void theCommandLineTakesAModuleAndACheckpointKnowsOfIt() {
    String run =
        "estimate --json --model ising --graph cycle:6 --beta 0.5 --epsilon 0.4 --checkpoint "
            + folder;
    Config result = Runs.cli(run + " --module", SlowMixing.class.getName()).json();
    assertThat(result.getString("guarantee")).isEqualTo("assumed");
    assertThat(SWEPT_BY).contains(result.getString("sampler"));
    assertThat(Runs.cli(run).err()).contains("differs in mixing time");
    assertThat(Runs.cli(run + " --module no.Such").err())
        .contains("--module", "no.Such, which was not found");
  }

  @Test
  void theTypedSettersSetTheirKeys() throws IOException {
    Estimate typed =
        Partita.create()
            .model("potts")
            .states(3)
            .graph("cycle:4")
            .beta(0.4)
            .confidence(0.9)
            .method("bracket")
            .sampler("glauber")
            .threads(1)
            .timeLimit(Duration.ofHours(1))
            .seed(1)
            .estimate();
    assertThat(Runs.digits(typed))
        .isEqualTo(
            Runs.digits(
                Runs.of(
                        "model=potts states=3 graph=cycle:4 beta=0.4 confidence=0.9 method=bracket sampler=glauber time-limit=1h")
                    .estimate()));
    assertThat(
            Partita.create()
                .model("markov-network")
                .file(Files.writeString(folder.resolve("x.uai"), "MARKOV 1 2 1 1 0 2 1 2"))
                .exact()
                .lnZ())
        .isCloseTo(Math.log(3), within(1e-12));
    assertThatThrownBy(
            Runs.of("model=ising graph=cycle:4 beta=1").timeLimit(Duration.ZERO)::estimate)
        .hasMessageContaining("'time-limit' must be a positive");
    assertThatThrownBy(Runs.of("model=ising graph=cycle:4 beta=1").threads(0)::estimate)
        .hasMessageContaining("'threads'");
  }
}
