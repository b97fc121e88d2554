package org.partita.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.Result;

/** How a band is put into words and cells, for the terminal and the report alike. */
final class BandTable {
  private BandTable() {}

  static String span(Result result) {
    List<Result> rows = result.band();
    return rows.size() + ", from " + beta(rows.get(0)) + " to " + beta(rows.get(rows.size() - 1));
  }

  private static String beta(Result row) {
    return Numbers.rounded(row.estimate().question().beta(), 10).replace("Infinity", "inf");
  }

  /**
   * A header, and a line for each row. The proven ends get columns only if some row's own ends are
   * not proven.
   */
  static List<List<String>> cells(Result result) {
    boolean weak = result.estimate().guarantee().compareTo(Guarantee.PROVEN) > 0;
    int decimals = Wording.decimals(result.estimate());
    List<List<String>> lines = new ArrayList<>();
    lines.add(
        line(
            List.of(
                "beta", Wording.quantity(result.estimate().question()), "interval", "guarantee"),
            weak,
            "proven ends"));
    for (Result row : result.band()) {
      Estimate estimate = row.estimate();
      lines.add(
          line(
              List.of(
                  beta(row),
                  Wording.point(row, decimals),
                  Wording.interval(estimate.lnZLow(), estimate.lnZHigh(), decimals),
                  estimate.guarantee().label() + (estimate.converged() ? "" : ", not converged")),
              weak,
              Wording.interval(row.provenLow(), row.provenHigh(), decimals)));
    }
    return lines;
  }

  private static List<String> line(List<String> cells, boolean extended, String extra) {
    return extended ? Stream.concat(cells.stream(), Stream.of(extra)).toList() : cells;
  }

  static String verdict(Result result) {
    Estimate whole = result.estimate();
    String chance = Numbers.rounded(100 * whole.question().confidence(), 12) + "% confidence";
    String accuracy = Wording.accuracy(result);
    String claim =
        switch (whole.guarantee()) {
          case EXACT -> "exact";
          case PROVEN -> "proven: all the intervals hold together with " + chance;
          case ASSUMED ->
              "assumed: all the intervals hold together with "
                  + chance
                  + " if the claim below is true";
          case UNPROVEN ->
              "UNPROVEN in the rows that say so. All the proven ends hold together with " + chance;
        };
    return !whole.converged()
        ? claim
            + ". NOT CONVERGED to "
            + accuracy
            + (result.precisionPerSite().isPresent() ? "," : "")
            + " in every row"
        : whole.guarantee() == Guarantee.EXACT
            ? claim
            : claim + ". The ends of each row agree to " + accuracy;
  }
}
