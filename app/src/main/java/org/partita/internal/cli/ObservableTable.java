package org.partita.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.partita.api.Guarantee;
import org.partita.estimator.internal.expectation.ObservableResult;

/** The cells of a table of observables, for the terminal and the report alike. */
final class ObservableTable {
  private record Column(String heading, Function<ObservableResult.Row, String> cell) {}

  private ObservableTable() {}

  /** A header, and a line for each row. A column that would say nothing is left out. */
  static List<List<String>> cells(ObservableResult result) {
    List<Guarantee> guarantees =
        result.rows().stream().map(ObservableResult.Row::guarantee).distinct().toList();
    boolean exact = guarantees.equals(List.of(Guarantee.EXACT));
    List<Column> columns = new ArrayList<>();
    if (MeanWording.betas(result).size() > 1) {
      columns.add(new Column("beta", row -> MeanWording.beta(row.beta())));
    }
    columns.add(new Column("observable", ObservableResult.Row::name));
    columns.add(
        new Column(
            exact ? "value" : "estimate",
            row ->
                row.guarantee() == Guarantee.EXACT && Double.isNaN(row.mean().value())
                    ? "undefined"
                    : MeanWording.value(row.mean())));
    if (!exact) {
      columns.add(new Column("std. error", row -> MeanWording.stdError(row.mean())));
    }
    if (!exact && guarantees.stream().anyMatch(MeanWording::isProven)) {
      columns.add(new Column("proven ends", row -> MeanWording.ends(row.mean(), row.guarantee())));
    }
    if (guarantees.size() > 1) {
      columns.add(new Column("guarantee", row -> row.guarantee().label()));
    }
    return Stream.concat(
            Stream.of(columns.stream().map(Column::heading).toList()),
            result.rows().stream()
                .map(row -> columns.stream().map(column -> column.cell.apply(row)).toList()))
        .toList();
  }
}
