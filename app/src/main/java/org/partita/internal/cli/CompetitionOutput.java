package org.partita.internal.cli;

import java.io.PrintWriter;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.Result;
import org.partita.internal.config.Configuration;
import org.partita.internal.config.SettingsReader;
import org.partita.models.internal.hamiltonian.CountKind;

/** A count as the result lines of the model counting competition. All else is a comment. */
record CompetitionOutput(PrintWriter out, CountKind kind, boolean quiet) {
  static final String NAME = "competition";

  /** A logarithm in a double holds about so many decimals of the number that it stands for. */
  private static final int DECIMALS = 12;

  static boolean isAsked(Configuration configuration) {
    return configuration
        .text("output")
        .filter(form -> form.strip().equalsIgnoreCase(NAME))
        .isPresent();
  }

  /** Refuses a model or a beta for which Z is not the count of a formula. */
  static CompetitionOutput of(PrintWriter out, Configuration configuration, Model model) {
    CountKind kind =
        CountKind.of(model)
            .orElseThrow(
                () ->
                    configuration.invalid(
                        "output", "can be '" + NAME + "' only for a CNF formula"));
    if (SettingsReader.target(configuration).orElse(1) != 1) {
      throw configuration.invalid(
          "output", "can be '" + NAME + "' only at beta 1, where Z is the formula's count");
    }
    return new CompetitionOutput(out, kind, configuration.flag("quiet"));
  }

  void print(Result result) {
    Estimate estimate = result.estimate();
    if (!quiet) {
      Wording.model(estimate.question().model()).forEach(this::comment);
      Wording.approach(estimate.approach()).forEach(this::comment);
      comment(Wording.costAndSeed(estimate));
    }
    comment(new Wording.Row("ln Z", Wording.headline(result)));
    comment(new Wording.Row("guarantee", Wording.verdict(result)));
    Wording.provenEnds(result).ifPresent(this::comment);
    estimate.warnings().forEach(warning -> comment(new Wording.Row("warning", warning)));
    out.println("s " + satisfiability(result));
    out.println("c s type " + kind.label());
    if (result.hasEstimate()) {
      out.println("c s log10-estimate " + Wording.number(estimate.log10Z()));
      out.println("c s " + value(result));
    }
  }

  private String satisfiability(Result result) {
    if (Double.isFinite(result.provenLow())
        || result.count().filter(count -> count.signum() > 0).isPresent()) {
      return "SATISFIABLE";
    }
    return result.provenHigh() == LogMath.ZERO && !kind.hasZeroWeight()
        ? "UNSATISFIABLE"
        : "UNKNOWN";
  }

  private String value(Result result) {
    Estimate estimate = result.estimate();
    boolean exact = estimate.guarantee() == Guarantee.EXACT;
    if (exact && !kind.weighted() && estimate.lnZHigh() == LogMath.ZERO) {
      return "exact arb int 0";
    } else if (exact && result.count().isPresent()) {
      return "exact arb int " + result.count().get();
    }
    // A whole number is exact only with all its digits.
    return (exact && kind.weighted() && Wording.isOnePoint(estimate) ? "exact" : "approx")
        + " double prec-sci "
        + Wording.scientific(estimate.log10Z(), DECIMALS);
  }

  private void comment(Wording.Row row) {
    out.println("c o " + row.label() + ": " + Escape.terminal(row.text()).replace('\n', ' '));
  }
}
