package org.partita.internal.cli;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.PrintWriter;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.partita.api.Mean;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.expectation.MarginalResult;
import org.partita.estimator.internal.expectation.ObservableResult;

/** Marginals and observables as CSV, and marginals in the MAR form, for other programs to read. */
final class MeanTables {
  private static final int CHUNK_CHARACTERS = 1 << 16;

  private MeanTables() {}

  static void marginals(PrintWriter out, MarginalResult result) {
    out.print("variable,value,probability,stdError,provenLow,provenHigh\n");
    stream(
        out,
        result.marginals().size(),
        (text, index) -> {
          MarginalResult.Marginal marginal = result.marginals().get(index);
          String name = Escape.csv(marginal.variable().name());
          for (int value = 0; value < marginal.probabilities().size(); value++) {
            text.append(name)
                .append(',')
                .append(Escape.csv(marginal.variable().values().get(value)));
            endLine(text, marginal.probabilities().get(value));
          }
        });
  }

  static void observables(PrintWriter out, ObservableResult result) {
    out.print("beta,name,value,stdError,provenLow,provenHigh\n");
    stream(
        out,
        result.rows().size(),
        (text, index) -> {
          ObservableResult.Row row = result.rows().get(index);
          endLine(text.append(cell(row.beta())).append(',').append(row.name()), row.mean());
        });
  }

  /** The form has no names, so a numbered variable must stand at the place of its number. */
  static void uai(PrintWriter out, MarginalResult result) {
    List<MarginalResult.Marginal> marginals = result.marginals();
    if (marginals.stream()
        .flatMap(marginal -> marginal.probabilities().stream())
        .anyMatch(mean -> Double.isNaN(mean.value()))) {
      throw new RefusalException(
          "The run ended before it had an estimate of every marginal, and the MAR form cannot say so. Allow more time, or leave out --output uai to see the proven ends.");
    }
    int[] order =
        NumericOrder.of(marginals.size(), index -> marginals.get(index).variable().name());
    out.print("MAR\n" + marginals.size());
    stream(
        out,
        order.length,
        (text, place) -> {
          List<? extends Mean> probabilities = marginals.get(order[place]).probabilities();
          text.append(' ').append(probabilities.size());
          probabilities.forEach(mean -> text.append(' ').append(cell(mean.value())));
        });
    out.print('\n');
  }

  /** Writes items in chunks, and stops once nobody reads them. */
  private static void stream(PrintWriter out, int items, ObjIntConsumer<StringBuilder> item) {
    StringBuilder text = new StringBuilder();
    for (int index = 0; index < items; index++) {
      item.accept(text, index);
      if (text.length() >= CHUNK_CHARACTERS) {
        out.append(text);
        text.setLength(0);
        if (out.checkError()) {
          return;
        }
      }
    }
    out.append(text);
  }

  private static void endLine(StringBuilder text, Mean mean) {
    for (double number :
        new double[] {mean.value(), mean.stdError(), mean.provenLow(), mean.provenHigh()}) {
      text.append(',').append(cell(number));
    }
    text.append('\n');
  }

  /** Jackson finds the shortest digits sooner than Java 17 does. */
  private static String cell(double number) {
    return Double.isNaN(number) ? "" : NumberOutput.toString(number, true);
  }
}
