package org.partita.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.partita.api.Guarantee;
import org.partita.api.Mean;
import org.partita.estimator.internal.expectation.MarginalResult;

/**
 * Marginals as a table with a bar for each value. A large model gets its first bars and a
 * histogram.
 */
final class MarginalBars {
  /** More than anyone reads, and few enough for a browser to lay out at once. */
  private static final int MOST_BARS = 500;

  private static final int BINS = 50;

  private MarginalBars() {}

  static MeanReport.Figures of(MarginalResult result) {
    Guarantee guarantee = result.run().approach().guarantee();
    List<MarginalResult.Marginal> marginals = result.marginals();
    StringBuilder rows = new StringBuilder();
    int bars = 0;
    for (int index = 0; index < marginals.size() && bars < MOST_BARS; index++) {
      MarginalResult.Marginal marginal = marginals.get(index);
      for (int value = 0; value < marginal.probabilities().size() && bars < MOST_BARS; value++) {
        rows.append(row(marginal, value, guarantee));
        bars++;
      }
    }
    long all = marginals.stream().mapToLong(marginal -> marginal.probabilities().size()).sum();
    String table =
        "<h2>Each variable</h2>\n<p>A blue bar is a probability, on a scale from 0 to 1."
            + (guarantee == Guarantee.PROVEN
                ? " The green line under it joins its proven ends."
                : "")
            + (bars < all
                ? " These are the first "
                    + bars
                    + " of "
                    + all
                    + " probabilities. The command's own output has them all."
                : "")
            + "</p>\n<table class=\"bars\">\n<tr><th>variable</th><th>value</th><th></th><th>probability</th>"
            + (guarantee == Guarantee.EXACT ? "" : "<th>std. error</th>")
            + (guarantee == Guarantee.PROVEN ? "<th>proven ends</th>" : "")
            + "</tr>\n"
            + rows
            + "</table>";
    int[] histogram = histogram(marginals);
    return bars == all || Arrays.stream(histogram).sum() == 0
        ? new MeanReport.Figures(table, "{}")
        : new MeanReport.Figures(
            """
            <section id="certainty">
            <h2>All variables</h2>
            <p>A variable counts at the probability of its likeliest value. Those near 1 are almost certain.</p>
            <div class="plots"></div>
            </section>
            """
                + table,
            "{certainty: " + Arrays.toString(histogram) + "}");
  }

  private static String row(MarginalResult.Marginal marginal, int value, Guarantee guarantee) {
    Mean mean = marginal.probabilities().get(value);
    String name = marginal.variable().name() + (marginal.variable().isFixed() ? " (fixed)" : "");
    return (value == 0 ? "<tr class=\"first\">" : "<tr>")
        + HtmlReport.cell("td", value == 0 ? name : "")
        + HtmlReport.cell("td", marginal.variable().values().get(value))
        + "<td><div class=\"scale\">"
        + (Double.isNaN(mean.value()) ? "" : stretch("bar", 0, mean.value()))
        + (guarantee == Guarantee.PROVEN
            ? stretch("ends", mean.provenLow(), mean.provenHigh())
            : "")
        + "</div></td>"
        + HtmlReport.cell("td", MeanWording.value(mean))
        + (guarantee == Guarantee.EXACT ? "" : HtmlReport.cell("td", MeanWording.stdError(mean)))
        + (guarantee == Guarantee.PROVEN
            ? HtmlReport.cell("td", MeanWording.ends(mean, guarantee))
            : "")
        + "</tr>\n";
  }

  private static String stretch(String kind, double from, double to) {
    return String.format(
        Locale.ROOT,
        "<div class=\"%s\" style=\"left: %.2f%%; width: %.2f%%\"></div>",
        kind,
        100 * from,
        100 * (to - from));
  }

  private static int[] histogram(List<MarginalResult.Marginal> marginals) {
    int[] counts = new int[BINS];
    for (MarginalResult.Marginal marginal : marginals) {
      double largest =
          marginal.probabilities().stream().mapToDouble(Mean::value).max().orElse(Double.NaN);
      if (!Double.isNaN(largest)) {
        counts[Math.min(BINS - 1, (int) (largest * BINS))]++;
      }
    }
    return counts;
  }
}
