package org.partita.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Trace;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.Result;
import org.partita.estimator.internal.spectrum.SpectrumResult;
import org.partita.internal.Version;

/**
 * One page that works offline. Users' text enters it only as escaped HTML; its script is given
 * numbers alone.
 */
final class HtmlReport {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  /**
   * What differs between the reports of two commands. All but {@code figures}, which is HTML, and
   * {@code data} is plain text.
   */
  record Page(
      String command,
      String title,
      Guarantee kind,
      String verdict,
      List<String> warnings,
      List<Wording.Row> details,
      List<List<String>> band,
      String figures,
      String data) {}

  private HtmlReport() {}

  static String render(Result result, String runFile) {
    Estimate estimate = result.estimate();
    boolean isBand = !result.band().isEmpty();
    List<Wording.Row> details = new ArrayList<>(Wording.question(result));
    if (!isBand) {
      details.addAll(Wording.conversions(result));
    }
    result.count().ifPresent(count -> details.add(new Wording.Row("count", count.toString())));
    details.addAll(Wording.approach(estimate.approach()));
    if (estimate.trace().kappa() > 0) {
      details.add(new Wording.Row("spent", spending(estimate)));
    }
    details.add(
        new Wording.Row(
            "cost", Wording.cost(estimate.cost()) + "; seed " + estimate.question().seed()));
    return render(
        new Page(
            "estimate",
            estimate.question().model().name()
                + ": "
                + Wording.quantity(estimate.question())
                + (isBand
                    ? " at " + Numbers.count(result.band().size(), "beta", "betas")
                    : (result.hasEstimate() ? " = " : " has ") + Wording.headline(result)),
            estimate.converged() ? estimate.guarantee() : Guarantee.UNPROVEN,
            isBand
                ? BandTable.verdict(result)
                : Wording.verdict(result)
                    + Wording.provenEnds(result).map(row -> ". Proven: " + row.text()).orElse(""),
            estimate.warnings(),
            details,
            isBand ? BandTable.cells(result) : List.of(),
            "",
            PlotData.of(result)),
        runFile);
  }

  static String render(SpectrumResult spectrum, String runFile) {
    List<Wording.Row> details = new ArrayList<>(Wording.model(spectrum.model()));
    details.add(new Wording.Row("method", spectrum.evidence()));
    details.add(
        new Wording.Row("cost", Wording.cost(spectrum.cost()) + "; seed " + spectrum.seed()));
    return render(
        new Page(
            "spectrum",
            spectrum.model().name() + ": the density of states",
            spectrum.guarantee(),
            Wording.verdict(spectrum),
            spectrum.warnings(),
            details,
            List.of(),
            "",
            PlotData.of(spectrum)),
        runFile);
  }

  static String render(Page page, String runFile) {
    Map<String, String> slots =
        Map.ofEntries(
            Map.entry("command", page.command),
            Map.entry("title", Escape.html(page.title)),
            Map.entry("kind", page.kind.label()),
            Map.entry("verdict", Escape.html(page.verdict)),
            Map.entry(
                "warnings",
                lines(
                    page.warnings.stream()
                        .map(warning -> "<p class=\"warning\">" + Escape.html(warning) + "</p>"))),
            Map.entry(
                "details",
                lines(
                    page.details.stream()
                        .map(
                            row ->
                                "<tr>"
                                    + cell("th", row.label())
                                    + cell("td", row.text())
                                    + "</tr>"))),
            Map.entry("band", tableRows(page.band)),
            Map.entry("figures", page.figures),
            Map.entry("configuration", Escape.html(runFile)),
            Map.entry("version", Escape.html(Version.current())),
            Map.entry(
                "library",
                Version.resource("/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js")),
            Map.entry("means", Version.resource("/org/partita/report-means.js")),
            Map.entry("data", page.data));
    // One pass, so that a slot's name in users' text is never filled in.
    return SLOT.matcher(Version.resource("/org/partita/report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(slots.get(slot.group(1))));
  }

  /** The rows of a table of plain text, whose first line is its header. */
  static String tableRows(List<List<String>> cells) {
    return lines(
        IntStream.range(0, cells.size())
            .mapToObj(
                line ->
                    cells.get(line).stream()
                        .map(text -> cell(line == 0 ? "th" : "td", text))
                        .collect(Collectors.joining("", "<tr>", "</tr>"))));
  }

  static String cell(String tag, String text) {
    return "<" + tag + ">" + Escape.html(text) + "</" + tag + ">";
  }

  private static String lines(Stream<String> lines) {
    return lines.collect(Collectors.joining("\n"));
  }

  private static String spending(Estimate estimate) {
    Trace trace = estimate.trace();
    String allowed =
        "A failure probability of kappa = "
            + Numbers.brief(trace.kappa())
            + " was set aside for inexact samples. ";
    if (estimate.guarantee() == Guarantee.UNPROVEN) {
      return allowed + "How much was spent is unknown, since no bound covers them.";
    }
    return allowed
        + (trace.kappaSpent() == 0
            ? "None was spent: every sample was exact."
            : "The samples of one run spent at most "
                + Numbers.rounded(trace.kappaSpent(), 3)
                + ".");
  }
}
