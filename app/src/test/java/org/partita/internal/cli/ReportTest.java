package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.partita.Runs;
import org.partita.api.Guarantee;
import org.partita.api.internal.Variable;
import org.partita.estimator.internal.expectation.MarginalResult;
import org.partita.estimator.internal.expectation.MeanValue;
import org.partita.estimator.internal.expectation.ObservableResult;
import org.partita.models.Models;

class ReportTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>{{data}}&amp;";

  @TempDir Path folder;

  private Path report() throws IOException {
    Path graph = Files.writeString(folder.resolve(MARKUP + ".txt"), "a b\nb c\nc a\nc d\n");
    Path report = folder.resolve("report.html");
    assertThat(
            Runs.cli(
                    "estimate --model ising --beta 1 --seed 1 --method bracket --epsilon 0.02 --graph",
                    graph,
                    "--report",
                    report)
                .status())
        .isZero();
    return report;
  }

  @Test
  void itsConfigurationRepeatsTheRun() throws IOException {
    String page = Files.readString(report());
    Matcher shown =
        Pattern.compile("(?s)<h1>(.*?)</h1>.*<pre id=\"configuration\">(.*?)</pre>").matcher(page);
    assertThat(shown.find()).isTrue();
    Path run =
        Files.writeString(
            Files.createDirectory(folder.resolve("elsewhere")).resolve("run.conf"),
            shown
                .group(2)
                .replace("&quot;", "\"")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&"));
    assertThat(Runs.cli("estimate --quiet --curve", folder.resolve("again.csv"), run).out())
        .startsWith(
            "ln Z       " + shown.group(1).replaceFirst(".* = ", "") + System.lineSeparator());
  }

  @Test
  @Tag("slow")
  void aBrowserWithNoNetworkDrawsThePlotsAndShowsMarkupAsText()
      throws IOException, InterruptedException {
    String body = drawn(report());

    assertThat(Splitter.on("<svg ").splitToStream(body).skip(1))
        .hasSize(6)
        .allMatch(plot -> plot.contains("stroke=\"#1f5fa8\""));
    assertThat(body)
        .contains("&lt;img src=x onerror=alert(1)&gt;{{data}}&amp;amp;", "fill-opacity=\"0.22\"")
        .doesNotContain("<img");
  }

  @Test
  @Tag("slow")
  void aBrowserDrawsABandItsPeakAndASpectrum() throws IOException, InterruptedException {
    Path report = folder.resolve("report.html");
    Runs.cli("estimate --model ising --graph torus:4x4 --betas 0.2:1.4:5 --report", report);
    assertThat(drawn(report))
        .contains("ln Z less its estimate", "fill=\"#1b7a43\"", "peak near beta = ");
    Runs.cli("spectrum --model ising --graph torus:4x4 --method bracket --report", report);
    assertThat(drawn(report))
        .contains("ln g(E)", "Its standard error", "partita spectrum run.conf");
  }

  @Test
  @Tag("slow")
  void aBrowserDrawsMarginalsAsMapsOrBarsAndShowsNamesAsText()
      throws IOException, InterruptedException {
    Path report = folder.resolve("report.html");
    MarginalResult result =
        new MarginalResult(
            1,
            Stream.concat(
                    Stream.of(
                        new MarginalResult.Marginal(
                            Variable.ofSite(MARKUP, List.of("tails", "heads"), 0),
                            List.of(MadeUpMeans.UNKNOWN, MadeUpMeans.UNKNOWN))),
                    MadeUpMeans.coins(299).marginals().stream())
                .toList(),
            MadeUpMeans.run(Guarantee.PROVEN, false));

    Files.writeString(
        report,
        MeanReport.render(
            result, SiteLayout.of(Models.ising(Models.graph("torus:15x20")), ""), ""));
    String maps = drawn(report);
    assertThat(Splitter.on("<canvas ").splitToStream(maps).skip(1)).hasSize(2);
    assertThat(maps)
        .contains("The probability of the value heads", "&lt;img")
        .doesNotContain("<img", "NaN");

    Files.writeString(report, MeanReport.render(result, Optional.empty(), ""));
    assertThat(drawn(report))
        .contains("&lt;img", "no estimate", "the first 500 of 600", "The number of variables")
        .doesNotContain("<img", "NaN", "<canvas");
  }

  @Test
  @Tag("slow")
  void aBrowserPlotsEachObservableWhateverItsRowsLack() throws IOException, InterruptedException {
    List<ObservableResult.Row> rows = new ArrayList<>();
    for (String name : List.of("density", "heatCapacityPerSite")) {
      rows.add(new ObservableResult.Row(0, name, MadeUpMeans.near(0.25), Guarantee.PROVEN));
      rows.add(
          new ObservableResult.Row(
              1, name, new MeanValue(0.5, 0.01, 0, Double.POSITIVE_INFINITY), Guarantee.PROVEN));
      rows.add(
          new ObservableResult.Row(
              2, name, new MeanValue(0.4, Double.NaN, 0, 1), Guarantee.UNPROVEN));
      rows.add(new ObservableResult.Row(3, name, MadeUpMeans.UNKNOWN, Guarantee.PROVEN));
      rows.add(
          new ObservableResult.Row(
              Double.POSITIVE_INFINITY, name, MadeUpMeans.near(0.1), Guarantee.PROVEN));
    }
    String body =
        drawn(
            Files.writeString(
                folder.resolve("report.html"),
                MeanReport.render(
                    new ObservableResult(rows, MadeUpMeans.run(Guarantee.UNPROVEN, false)), "")));

    assertThat(Splitter.on("<svg ").splitToStream(body).skip(1))
        .hasSize(2)
        .allMatch(
            plot -> plot.contains("stroke=\"#1f5fa8\"") && plot.contains("stroke=\"#1b7a43\""));
    assertThat(body)
        .contains("partita observables run.conf", "<td>no estimate</td>")
        .doesNotContain("NaN");
  }

  /** The body of a page once a browser has run its script, which must log nothing. */
  private String drawn(Path report) throws IOException, InterruptedException {
    Optional<Path> browser =
        Splitter.on(File.pathSeparator)
            .splitToStream(System.getenv("PATH"))
            .flatMap(
                directory ->
                    Stream.of("chromium", "chromium-browser", "google-chrome")
                        .map(name -> Path.of(directory, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(
        browser.isPresent() || Boolean.getBoolean("partita.needBrowser"),
        "Chromium is not on the PATH");
    List<String> command =
        new ArrayList<>(
            List.of(
                browser.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--enable-logging=stderr",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                report.toUri().toString()));
    if (System.getProperty("user.name").equals("root")) {
      command.add(1, "--no-sandbox");
    }
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(folder.resolve("dom").toFile())
            .redirectError(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    String dom = Files.readString(folder.resolve("dom"));

    assertThat(Files.readString(folder.resolve("log"))).doesNotContain("CONSOLE");
    return dom.substring(0, dom.indexOf("<script>"));
  }
}
