package org.partita.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.partita.api.Guarantee;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.expectation.MarginalResult;
import org.partita.estimator.internal.expectation.MeanRun;
import org.partita.estimator.internal.expectation.ObservableResult;

/** The reports of marginals and of observables. */
final class MeanReport {
  /** Some HTML, and the numbers that the page's script draws in it, as a JavaScript object. */
  record Figures(String html, String data) {}

  private MeanReport() {}

  static String render(MarginalResult result, Optional<SiteLayout> layout, String runFile) {
    return HtmlReport.render(
        page(
            "marginals",
            "the marginals of " + Numbers.count(result.marginals().size(), "variable", "variables"),
            result.run(),
            MeanWording.verdict(result),
            MeanWording.question(result),
            layout
                .map(places -> MarginalMaps.of(result, places))
                .orElseGet(() -> MarginalBars.of(result))),
        runFile);
  }

  static String render(ObservableResult result, String runFile) {
    List<Double> betas = MeanWording.betas(result);
    return HtmlReport.render(
        page(
            "observables",
            "observables at "
                + (betas.size() == 1
                    ? "beta " + MeanWording.beta(betas.get(0))
                    : betas.size() + " betas"),
            result.run(),
            MeanWording.verdict(result),
            MeanWording.question(result),
            figures(result)),
        runFile);
  }

  private static HtmlReport.Page page(
      String command,
      String subject,
      MeanRun run,
      String verdict,
      List<Wording.Row> question,
      Figures figures) {
    List<Wording.Row> details = new ArrayList<>(question);
    details.addAll(MeanWording.account(run));
    return new HtmlReport.Page(
        command,
        run.model().name() + ": " + subject,
        run.converged() ? run.approach().guarantee() : Guarantee.UNPROVEN,
        verdict,
        run.warnings(),
        details,
        List.of(),
        figures.html,
        figures.data);
  }

  private static Figures figures(ObservableResult result) {
    String table =
        "<h2>The values</h2>\n<table class=\"rows\">\n"
            + HtmlReport.tableRows(ObservableTable.cells(result))
            + "\n</table>";
    if (MeanWording.betas(result).stream().filter(Double::isFinite).count() < 2) {
      return new Figures(table, "{}");
    }
    Map<String, List<ObservableResult.Row>> byName =
        result.rows().stream()
            .collect(
                Collectors.groupingBy(
                    ObservableResult.Row::name, LinkedHashMap::new, Collectors.toList()));
    return new Figures(
        """
        <section id="observables">
        <h2>Against beta</h2>
        <p>%s</p>
        <div class="plots"></div>
        <pre class="names" hidden>%s</pre>
        </section>
        """
                .formatted(legend(result), Escape.html(String.join("\n", byName.keySet())))
            + table,
        "{observables: "
            + byName.values().stream()
                .map(rows -> PlotData.table(rows, MeanReport::numbers))
                .toList()
            + "}");
  }

  private static String legend(ObservableResult result) {
    return result.run().approach().guarantee() == Guarantee.EXACT
        ? "Each dot is exact. The lines only join them."
        : "Blue dots are estimates, with a band of two standard errors, which may be thinner than the line. A green bar joins the proven ends, where there are any. It may go on beyond the edge of its plot, and the table has its ends.";
  }

  private static DoubleStream numbers(ObservableResult.Row row) {
    boolean hasBar = row.guarantee() == Guarantee.PROVEN;
    return DoubleStream.of(
        row.beta(),
        row.mean().value(),
        row.mean().stdError(),
        hasBar ? row.mean().provenLow() : Double.NaN,
        hasBar ? row.mean().provenHigh() : Double.NaN);
  }
}
