package org.partita.internal.cli;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.api.CurvePoint;
import org.partita.api.Model;

/** The tables that the command line writes. */
final class Csv {
  private Csv() {}

  /** The column names say that these are estimates, with standard errors and no guarantee. */
  static String curve(List<CurvePoint> points) {
    StringBuilder csv = new StringBuilder("beta");
    for (String name : List.of("lnZ", "energy", "heatCapacity", "entropy")) {
      csv.append(',').append(name).append("Estimate,").append(name).append("StdError");
    }
    for (CurvePoint point : points) {
      csv.append('\n').append(point.beta());
      for (CurvePoint.Value value :
          List.of(point.lnZ(), point.energy(), point.heatCapacity(), point.entropy())) {
        csv.append(',').append(value.mean()).append(',').append(value.error());
      }
    }
    return csv.append('\n').toString();
  }

  static String sampleHeader(Model model) {
    return IntStream.range(0, model.sites())
        .mapToObj(site -> "," + Escape.csv(model.siteName(site)))
        .collect(Collectors.joining("", "energy", ""));
  }

  static String sample(Model model, int[] state) {
    StringBuilder row = new StringBuilder().append(model.energy(state));
    for (int value : state) {
      row.append(',').append(value);
    }
    return row.toString();
  }
}
