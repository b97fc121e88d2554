package org.partita.spark.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The packaged jar under Spark's own submit class, with two executor processes on the loopback
 * address.
 */
@Timeout(300)
class SparkSubmitIT {
  private static final Path ROOT = Path.of(System.getProperty("partita.root"));
  private static final Path SPARK_HOME = ROOT.resolve("spark/target/spark-home");
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  @TempDir Path folder;

  private Process start(List<String> launcher, String options) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(
                    launcher.stream(),
                    Splitter.on(' ')
                        .splitToStream("estimate --json --seed 5 --model ising " + options))
                .toList());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                SPARK_HOME.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "127.0.0.1"));
    return builder
        .directory(folder.toFile())
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile())
        .start();
  }

  private Process submit(String options, String... sparkOptions) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                JAVA,
                "-cp",
                SPARK_HOME.resolve("jars") + "/*",
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "local-cluster[2,1,1024]",
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.master.rest.enabled=false",
                "--class",
                "org.partita.internal.cli.Main"));
    command.addAll(List.of(sparkOptions));
    command.add(ROOT.resolve("spark/target/partita-spark.jar").toString());
    return start(command, options + " --set runner=spark");
  }

  private Config result(Process process) throws IOException, InterruptedException {
    try {
      assertThat(process.waitFor()).as("%s", Files.readString(folder.resolve("err"))).isZero();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    return ConfigFactory.parseString(Files.readString(folder.resolve("out")))
        .withoutPath("seconds");
  }

  private Config onThreads(String options) throws IOException, InterruptedException {
    return result(
        start(List.of(JAVA, "-jar", ROOT.resolve("app/target/partita.jar").toString()), options));
  }

  @Test
  void losingAnExecutorInMidRunChangesNoDigit() throws IOException, InterruptedException {
    String options = "--graph torus:32x32 --beta 0.88 --epsilon 0.05";
    Process driver = submit(options + " --checkpoint saved");
    File journal = folder.resolve("saved/journal").toFile();
    // The pilot writes less than this, so the main passes have begun.
    while (driver.isAlive() && journal.length() < 250_000) {
      Thread.sleep(20);
    }
    List<ProcessHandle> executors =
        driver
            .children()
            .filter(child -> child.info().command().orElse("").endsWith("java"))
            .toList();
    assertThat(executors).hasSize(2);
    executors.get(0).destroyForcibly();
    Config survived = result(driver);
    assertThat(folder.resolve("err")).content().contains("Lost executor");
    assertThat(survived).isEqualTo(onThreads(options));
  }

  @Test
  void aPlugInTravelsWithJarsAndExecutorsNeedNoInputFile()
      throws IOException, InterruptedException {
    Path wolff = ROOT.resolve("examples/custom-sampler/target/wolff.jar");
    Files.writeString(
        folder.resolve("graph.gml"),
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] edge [ source 2 target 3 weight 2 ] ]");
    Files.writeString(
        folder.resolve("local.conf"), "plugin = " + ConfigUtil.quoteString(wolff.toString()));
    // The path is relative to the driver's folder, and executors run in folders of their own.
    String options =
        "--graph graph.gml --beta 0.7 --sampler wolff --method paired-product --set mixing.mode=fixed --set mixing.sweeps=20 --set samplers.wolff.clusters=3";
    Config onSpark = result(submit(options, "--jars", wolff.toString()));
    assertThat(folder.resolve("err")).content().doesNotContain("Lost executor");
    assertThat(onSpark).isEqualTo(onThreads(options + " local.conf"));
  }
}
