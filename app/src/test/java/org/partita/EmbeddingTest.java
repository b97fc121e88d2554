package org.partita;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.partita.api.Model;
import org.partita.api.ModelProvider;
import org.partita.api.Options;
import org.partita.internal.Providers;

/** Partita under the context class loaders of notebook kernels and application servers. */
class EmbeddingTest {
  private static final String SERVICES = "META-INF/services/" + ModelProvider.class.getName();
  private static final ClassLoader BLIND = ClassLoader.getPlatformClassLoader();

  @TempDir Path folder;

  /** A plug-in that is Ising under another name. */
  public static final class Guest implements ModelProvider {
    @Override
    public String name() {
      return "guest";
    }

    @Override
    public Model create(Options options) {
      return Providers.loadable(ModelProvider.class).stream()
          .filter(provider -> provider.name().equals("ising"))
          .findFirst()
          .orElseThrow()
          .create(options);
    }
  }

  private static <T> T under(@Nullable ClassLoader context, Callable<T> work) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(context);
    try {
      return work.call();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  private static double lnZ(Partita model) {
    return model.graph("cycle:5").beta(0.4).seed(1).estimate().lnZ();
  }

  private static double ising() {
    return lnZ(Partita.create().model("ising"));
  }

  private static URLClassLoader copyOfTheClassPath() throws IOException {
    List<URL> urls = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), BLIND);
  }

  private Path guestJar() throws IOException {
    Path jar = folder.resolve("guest.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry(SERVICES));
      out.write(Guest.class.getName().getBytes(StandardCharsets.UTF_8));
    }
    return jar;
  }

  @Test
  void builtInModelsNeedNoContextLoader() throws Exception {
    assertThat(under(BLIND, EmbeddingTest::ising)).isEqualTo(ising());
    assertThat(under(null, EmbeddingTest::ising)).isEqualTo(ising());
  }

  @Test
  void anotherCopyOfPartitaInTheContextLoaderIsIgnored() throws Exception {
    try (URLClassLoader copy = copyOfTheClassPath()) {
      assertThat(under(copy, EmbeddingTest::ising)).isEqualTo(ising());
    }
  }

  @Test
  void aPlugInJarNeedsNoContextLoader() throws Exception {
    Path jar = guestJar();
    assertThat(under(BLIND, () -> lnZ(Partita.create().set("plugin", jar).model("guest"))))
        .isEqualTo(ising());
  }

  @Test
  void aPlugInThatOnlyTheContextLoaderListsIsFound() throws Exception {
    try (URLClassLoader context =
        new URLClassLoader(new URL[] {guestJar().toUri().toURL()}, getClass().getClassLoader())) {
      assertThat(under(context, () -> lnZ(Partita.create().model("guest")))).isEqualTo(ising());
    }
  }

  /** Reads a run file and an XML graph, samples, and writes a report. */
  public static final class WholeRun implements Callable<String> {
    private final Path folder;

    public WholeRun(Path folder) {
      this.folder = folder;
    }

    @Override
    public String call() throws IOException {
      Path graph =
          Runs.ROOT.resolve("app/src/test/resources/org/partita/compatibility/data/paw.graphml");
      Path conf = Files.writeString(folder.resolve("run.conf"), "model = ising\nbeta = 0.3");
      Runs.Output output =
          Runs.cli(
              "estimate --method bracket --seed 1",
              conf,
              "--graph",
              graph,
              "--report",
              folder.resolve("report.html"));
      return output.status() + " " + output.err();
    }
  }

  /** Defaults and other resources are read once, so only freshly loaded classes show a fault. */
  @Test
  @Tag("slow")
  void freshClassesFindTheirResources() throws Exception {
    try (URLClassLoader copy = copyOfTheClassPath()) {
      Callable<?> run =
          (Callable<?>)
              copy.loadClass(WholeRun.class.getName())
                  .getConstructor(Path.class)
                  .newInstance(folder);
      assertThat(String.valueOf(under(BLIND, run))).startsWith("0 ");
    }
    assertThat(folder.resolve("report.html")).content().contains("echarts");
  }
}
