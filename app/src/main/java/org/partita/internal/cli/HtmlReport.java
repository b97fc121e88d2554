package org.partita.internal.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Trace;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.Result;
import org.partita.internal.Version;

/**
 * One page that works offline. Users' text enters it only as escaped HTML; its script is given
 * numbers alone.
 */
final class HtmlReport {
  private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

  private HtmlReport() {}

  static String render(Result result, String runFile) {
    Estimate estimate = result.estimate();
    Trace trace = estimate.trace();
    List<Wording.Row> details = new ArrayList<>(Wording.question(estimate.question()));
    details.add(Wording.answer(estimate).get(1));

    details.addAll(Wording.approach(estimate.approach()));
    if (trace.kappa() > 0) {
      details.add(new Wording.Row("spent", spending(estimate)));
    }
    details.add(
        new Wording.Row(
            "cost", Wording.cost(estimate.cost()) + "; seed " + estimate.question().seed()));
    Map<String, String> slots =
        Map.of(
            "title",
                Escape.html(
                    estimate.question().model().name()
                        + ": "
                        + Wording.quantity(estimate.question())
                        + " = "
                        + Wording.headline(estimate)),
            "kind",
                estimate.converged() ? estimate.guarantee().label() : Guarantee.UNPROVEN.label(),
            "verdict",
                Escape.html(
                    Wording.verdict(estimate)
                        + Wording.provenEnds(result)
                            .map(row -> ". Proven: " + row.text())
                            .orElse("")),
            "warnings",
                estimate.warnings().stream()
                    .map(warning -> "<p class=\"warning\">" + Escape.html(warning) + "</p>")
                    .collect(Collectors.joining("\n")),
            "details",
                details.stream()
                    .map(
                        row ->
                            "<tr><th>"
                                + row.label()
                                + "</th><td>"
                                + Escape.html(row.text())
                                + "</td></tr>")
                    .collect(Collectors.joining("\n")),
            "configuration", Escape.html(runFile),
            "version", Escape.html(Version.current()),
            "library",
                Version.resource("/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js"),
            "data", data(trace));
    // One pass, so that a slot's name in users' text is never filled in.
    return SLOT.matcher(Version.resource("/org/partita/report.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(slots.get(slot.group(1))));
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

  private static String data(Trace trace) {
    return "{curve: "
        + table(
            trace.curve(),
            point ->
                DoubleStream.concat(
                    DoubleStream.of(point.beta()),
                    Stream.of(point.lnZ(), point.energy(), point.heatCapacity(), point.entropy())
                        .flatMapToDouble(value -> DoubleStream.of(value.mean(), value.error()))))
        + ", history: "
        + table(
            trace.history(),
            progress -> DoubleStream.of(progress.seconds(), progress.lnZLow(), progress.lnZHigh()))
        + ", schedule: "
        + table(trace.schedule(), knot -> DoubleStream.of((double) knot.step(), knot.beta()))
        + "}";
  }

  private static <T> String table(List<T> rows, Function<T, DoubleStream> columns) {
    return rows.stream()
        .map(row -> Arrays.toString(columns.apply(row).toArray()))
        .toList()
        .toString();
  }
}
