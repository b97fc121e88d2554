package org.partita.internal.cli;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.partita.api.CurvePoint;
import org.partita.api.Estimate;
import org.partita.estimator.internal.Result;
import org.partita.estimator.internal.spectrum.SpectrumResult;

/** The tables that the command line writes. */
final class Csv {
  private Csv() {}

  /**
   * The first columns are estimates, with standard errors and no guarantee. A band adds its
   * intervals on the lines of its betas.
   */
  static String curve(Result result) {
    Map<Double, List<Object>> estimates = new TreeMap<>();
    Map<Double, List<Object>> intervals = new TreeMap<>();
    for (Result row : result.band()) {
      Estimate estimate = row.estimate();
      estimates.put(
          estimate.question().beta(),
          List.of(row.hasEstimate() ? estimate.lnZ() : "", "", "", "", "", "", "", ""));
      intervals.put(
          estimate.question().beta(),
          List.of(
              estimate.lnZLow(),
              estimate.lnZHigh(),
              row.provenLow(),
              row.provenHigh(),
              estimate.guarantee().label()));
    }
    for (CurvePoint point : result.estimate().trace().curve()) {
      estimates.put(
          point.beta(),
          Stream.of(point.lnZ(), point.energy(), point.heatCapacity(), point.entropy())
              .<Object>flatMap(value -> Stream.of(value.mean(), value.error()))
              .toList());
    }
    List<String> bandColumns =
        result.band().isEmpty()
            ? List.of()
            : List.of("lnZLow", "lnZHigh", "provenLow", "provenHigh", "guarantee");
    List<Object> blank = Collections.nCopies(bandColumns.size(), "");
    StringBuilder csv =
        new StringBuilder(
            line(
                "beta",
                Stream.of("lnZ", "energy", "heatCapacity", "entropy")
                    .flatMap(name -> Stream.of(name + "Estimate", name + "StdError"))
                    .toList(),
                bandColumns));
    estimates.forEach(
        (beta, values) -> csv.append(line(beta, values, intervals.getOrDefault(beta, blank))));
    return csv.toString();
  }

  private static String line(Object first, List<?> estimates, List<?> intervals) {
    return Stream.of(List.of(first), estimates, intervals)
        .flatMap(List::stream)
        .map(String::valueOf)
        .collect(Collectors.joining(",", "", "\n"));
  }

  static String spectrum(SpectrumResult spectrum) {
    return spectrum.levels().stream()
        .map(level -> level.energy() + "," + level.logCount() + "," + level.stdError() + "\n")
        .collect(Collectors.joining("", "energy,logcount,stdError\n", ""));
  }
}
