package org.partita.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.estimator.internal.expectation.MarginalResult;
import org.partita.estimator.internal.expectation.MeanRun;
import org.partita.estimator.internal.expectation.ObservableResult;
import org.partita.internal.config.Configuration;

/**
 * Shows marginals or observables in the form that was asked for. The answer is printed before the
 * report is written, so that a full disk cannot lose it.
 */
record MeanPrinter(
    PrintWriter out, PrintWriter err, Configuration configuration, Optional<OutputFile> report) {
  /** Call this before the run, since it checks that the report can be written. */
  static MeanPrinter of(PrintWriter out, PrintWriter err, Configuration configuration) {
    return new MeanPrinter(out, err, configuration, OutputFile.of(configuration, "report"));
  }

  void marginals(MarginalResult result, Model model) {
    if (configuration.flag("json")) {
      MeanJson.marginals(out, result);
    } else {
      if (output().equals("uai")) {
        MeanTables.uai(out, result);
      } else {
        MeanTables.marginals(out, result);
      }
      notes(result.run(), MeanWording.verdict(result));
    }
    writeReport(
        result.run(),
        runFile ->
            MeanReport.render(
                result, SiteLayout.of(model, configuration.text("graph").orElse("")), runFile));
  }

  void observables(ObservableResult result) {
    if (configuration.flag("json")) {
      MeanJson.observables(out, result);
    } else if (output().equals("csv")) {
      MeanTables.observables(out, result);
      notes(result.run(), MeanWording.verdict(result));
    } else {
      new TextPrinter(out, configuration.flag("quiet")).observables(result);
    }
    writeReport(result.run(), runFile -> MeanReport.render(result, runFile));
  }

  private String output() {
    return configuration
        .text("output")
        .map(text -> configuration.choice("output", "", List.of("csv", "uai")))
        .orElse("");
  }

  /**
   * Standard output holds the table alone. The table does not show its guarantee, so even a quiet
   * run says when that is less than was asked for.
   */
  private void notes(MeanRun run, String verdict) {
    out.flush();
    run.warnings().forEach(warning -> err.println("warning: " + Escape.terminal(warning)));
    Guarantee guarantee = run.approach().guarantee();
    if (!configuration.flag("quiet") || !run.converged() || !MeanWording.isProven(guarantee)) {
      err.println(
          Escape.terminal(verdict + ". " + run.approach().evidence())
              + (guarantee == Guarantee.EXACT ? "" : " The seed was " + run.seed() + "."));
    }
  }

  private void writeReport(MeanRun run, UnaryOperator<String> pageWithRunFile) {
    out.flush();
    report.ifPresent(
        file ->
            file.write(
                pageWithRunFile.apply(
                    configuration.with("seed", Long.toString(run.seed()), "").renderForMeans())));
  }
}
