package org.partita.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Partita;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.TaskRunner;

/** The runner as a guest in an application's context, which has the strictest settings. */
@Tag("slow")
class SharedContextTest {
  private static final String GROUP = "spark.jobGroup.id";
  private static final String INTERRUPT = "spark.job.interruptOnCancel";

  private static JavaSparkContext spark;

  @BeforeAll
  static void startSpark() {
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.kryo.registrationRequired", "true")
                .set("spark.driver.maxResultSize", "1m")
                .set("spark.ui.enabled", "false")
                .set("spark.log.level", "OFF")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1"));
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  private record Reply(String text, byte[] padding) implements Serializable {}

  private record Padded(long index, int bytes) implements Task<String, Reply> {
    @Override
    public Task.Result<Reply> run(String context) {
      return new Task.Result<>(new Reply(Long.toString(index), new byte[bytes]), Spending.NONE);
    }
  }

  private record ReadProperty(String name) implements Task<String, Reply> {
    @Override
    public Task.Result<Reply> run(String context) {
      String value = String.valueOf(TaskContext.get().getLocalProperty(name));
      return new Task.Result<>(new Reply(value, new byte[0]), Spending.NONE);
    }
  }

  private record Crashing() implements Task<String, Reply> {
    @Override
    public Task.Result<Reply> run(String context) {
      throw new NoClassDefFoundError("example/Missing");
    }
  }

  private static List<String> replies(long count, LongFunction<Task<String, Reply>> tasks) {
    List<String> texts = new ArrayList<>();
    try (TaskRunner runner = new SparkRunner.Provider().create()) {
      runner.run(
          "context",
          new Round<String, Reply>(count, tasks, (index, result) -> texts.add(result.value().text)),
          () -> false);
    }
    return texts;
  }

  @ParameterizedTest
  @ValueSource(strings = {"paired-product", "bracket"})
  void kryoGivesTheDigitsOfLocalThreads(String method) {
    Partita run =
        Partita.create().model("ising").graph("torus:4x4").beta(0.3).seed(3).method(method);
    assertThat(run.set("runner", "spark").estimate().lnZ()).isEqualTo(run.estimate().lnZ());
  }

  @Test
  void aFailedJobKeepsItsCause() {
    assertThatThrownBy(() -> replies(1, index -> new Crashing()))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("NoClassDefFoundError: example/Missing")
        .hasRootCauseInstanceOf(NoClassDefFoundError.class);
  }

  @Test
  void jobsRunInTheCallersGroupAndLeaveItAsItWas() {
    spark.setJobGroup("theirs", "their work", false);
    try {
      assertThat(replies(2, index -> new ReadProperty(index == 0 ? GROUP : INTERRUPT)))
          .containsExactly("theirs", "true");
      assertThat(List.of(GROUP, "spark.job.description", INTERRUPT))
          .map(spark::getLocalProperty)
          .containsExactly("theirs", "their work", "false");
    } finally {
      spark.clearJobGroup();
    }
  }

  /** In the second case, the first results give no warning of how large the later ones are. */
  @ParameterizedTest
  @ValueSource(ints = {0, 10})
  void parcelsStayUnderTheLimitOnResults(int small) {
    assertThat(replies(60, index -> new Padded(index, index < small ? 0 : 200_000)))
        .isEqualTo(LongStream.range(0, 60).mapToObj(Long::toString).toList());
  }

  @Test
  void oneResultOverTheLimitNamesTheSetting() {
    assertThatThrownBy(() -> replies(1, index -> new Padded(index, 2_000_000)))
        .isInstanceOf(RefusalException.class)
        .hasMessageContaining("spark.driver.maxResultSize");
  }
}
