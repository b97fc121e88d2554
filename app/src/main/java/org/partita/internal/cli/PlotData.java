package org.partita.internal.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.partita.api.Trace;
import org.partita.estimator.internal.Result;
import org.partita.estimator.internal.spectrum.SpectrumResult;

/** The numbers that a report's script draws, as a JavaScript object. It holds no text. */
final class PlotData {
  private PlotData() {}

  static String of(Result result) {
    Trace trace = result.estimate().trace();
    List<ConvexEnvelope.Corner> rows =
        result.band().stream()
            .map(
                row ->
                    new ConvexEnvelope.Corner(
                        row.estimate().question().beta(), row.provenLow(), row.provenHigh()))
            .toList();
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
        + ", rows: "
        + table(
            result.band(),
            row ->
                DoubleStream.of(
                    row.estimate().question().beta(),
                    row.provenLow(),
                    row.provenHigh(),
                    row.hasEstimate() ? row.estimate().lnZ() : Double.NaN))
        + ", gaps: "
        + ConvexEnvelope.between(rows).stream()
            .map(
                gap ->
                    table(
                        gap, corner -> DoubleStream.of(corner.beta(), corner.low(), corner.high())))
            .toList()
        + "}";
  }

  static String of(SpectrumResult spectrum) {
    return "{levels: "
        + table(
            spectrum.levels(),
            level -> DoubleStream.of(level.energy(), level.logCount(), level.stdError()))
        + "}";
  }

  static <T> String table(List<T> rows, Function<T, DoubleStream> columns) {
    return rows.stream()
        .map(row -> Arrays.toString(columns.apply(row).toArray()))
        .toList()
        .toString();
  }
}
