package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.Runs;
import org.partita.internal.config.Configuration;

/** Run files, and data files in their place. */
class RunFileTest {
  private static final String PATH = "1 2\n2 3\n3 4\n";

  @TempDir Path folder;

  private Path write(String name, String lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), lines.replace(';', '\n'));
  }

  private static double z(Runs.Output output) {
    assertThat(output.status()).as(output.err()).isZero();
    return Math.rint(Math.exp(output.json().getDouble("lnZ")) * 1e6) / 1e6;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "include \"sub/sizes\";graph = data/g${size}.txt",
        "include \"sub/sizes\";graph = ${dir}\"/g4.txt\";also = ${size}${also2};also2 = 1;x = ${also};seed = ${x}",
        "paths { data = data, other = x };graph = ${paths.data}/g4.txt",
        "graph = data;graph = ${graph}/g4.txt",
        "include \"sub/graph\"",
        "name = data/g4.txt;include \"sub/named\""
      })
  void aBuiltPathResolvesAgainstItsRunFile(String lines) throws IOException {
    write("data/g4.txt", PATH);
    write("sub/sizes.conf", lines.contains("${dir}") ? "size = 4;dir = data" : "size = 4");
    write("sub/graph.conf", "up = \"..\";graph = ${up}/data/g4.txt");
    write("sub/named.conf", "graph = ${name}");
    assertThat(z(Runs.cli("exact --json --model independent-sets", write("run.conf", lines))))
        .isEqualTo(8);
  }

  @Test
  void eachItemOfAListKeepsItsOwnFolder() throws IOException {
    write("sub/base.conf", "plugin += a.jar");
    Path run = write("run.conf", "include \"sub/base\";plugin += b.jar");
    assertThat(Configuration.defaults().withFile(run).paths("plugin"))
        .containsExactly(folder.resolve("sub/a.jar"), folder.resolve("b.jar"));
  }

  @Test
  void aTypoIsCaughtBesideASubstitution() throws IOException {
    assertThat(
            Runs.cli("exact", write("run.conf", "n = 4;states = ${n};# ${epsilom};epsilom = ${n}"))
                .err())
        .contains("line 4: there is no key 'epsilom'");
  }

  @Test
  void onlyARequiredIncludeMustExist() throws IOException {
    String model = "model = matchings;graph = petersen;";
    assertThat(
            Runs.cli("exact --json", write("run.conf", model + "include \"no.conf\""))
                .json()
                .getStringList("warnings"))
        .singleElement()
        .asString()
        .contains("no.conf does not exist");
    assertThat(Runs.cli("exact", write("run.conf", "include \"no.conf\"")).err())
        .contains("no.conf does not exist", "'model' is needed");
    assertThat(
            Runs.cli("exact", write("run.conf", model + "include required(\"no.conf\")")).status())
        .isEqualTo(2);
  }

  @Test
  void nullUnsetsAKeyAndATemperatureReplacesABeta() throws IOException {
    Path run =
        write("run.conf", "model = matchings;graph = \"cycle:4\";beta = 3;mixing { mode = fixed }");
    assertThat(z(Runs.cli("exact --json --set beta=null --set mixing=null", run))).isEqualTo(7);
    assertThat(
            Runs.cli("exact --json --set mixing.mode=null --temperature 4", run)
                .json()
                .getDouble("beta"))
        .isEqualTo(0.25);
    assertThat(z(Runs.cli("exact --json --set mixing=null --temperature 0", run))).isEqualTo(1);
    assertThat(Runs.cli("exact --set mixing=null --temperature 4 --beta 1", run).err())
        .contains("cannot be set together");
  }

  @Test
  void aFileThatIsNoRunFileIsTheData() throws IOException {
    assertThat(z(Runs.cli("estimate --json --model independent-sets", write("g.txt", PATH))))
        .isEqualTo(8);
    assertThat(
            z(
                Runs.cli(
                    "estimate --json --model independent-sets",
                    write("g.conf", "graph { a -- b }"))))
        .isEqualTo(3);
    assertThat(
            z(
                Runs.cli(
                    "estimate --json --observe 1=0 --observe 2=0",
                    write("f", "p cnf 4 1;1 2 3 4 0"))))
        .isEqualTo(3);
    assertThat(
            z(
                Runs.cli(
                    "estimate --json --model spectrum --beta 0",
                    write("s.csv", "energy,count;0,2;1,3"))))
        .isEqualTo(5);
    assertThat(z(Runs.cli("estimate --json --model matchings cycle:4"))).isEqualTo(7);
    assertThat(Runs.cli("estimate", write("g.txt", PATH)).err()).contains("--model ising");
  }

  @Test
  void aRunFileStaysOneUnderAnyName() throws IOException {
    assertThat(
            z(Runs.cli("exact --json", write("run.uai", "model = matchings;graph = \"cycle:4\""))))
        .isEqualTo(7);
    assertThat(Runs.cli("exact --model ising", write("run.txt", "beta = 1;epsilom = 2")).err())
        .contains("there is no key 'epsilom'");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aNamedPipeIsReadOnce() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    FutureTask<Path> writer = new FutureTask<>(() -> Files.writeString(pipe, PATH));
    new Thread(writer).start();
    assertThat(z(Runs.cli("exact --json --model independent-sets", pipe))).isEqualTo(8);
    assertThat(writer.get()).isEqualTo(pipe);
  }

  @Test
  void aReaderThatLeavesEndsTheRunQuietly() {
    StringWriter err = new StringWriter();
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("Broken pipe");
          }
        };
    assertThat(
            new Cli(new StandardOutput(closed), new PrintWriter(err), false, () -> false)
                .run("sample", "--model", "matchings", "--graph", "petersen"))
        .isZero();
    assertThat(err.toString()).isEmpty();
  }
}
