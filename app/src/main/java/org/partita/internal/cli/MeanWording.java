package org.partita.internal.cli;

import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.partita.api.Guarantee;
import org.partita.api.Mean;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.expectation.MarginalResult;
import org.partita.estimator.internal.expectation.MeanRun;
import org.partita.estimator.internal.expectation.ObservableResult;

/** How marginals and observables are put into words, for the terminal and the report alike. */
final class MeanWording {
  private static final int EXACT_DECIMALS = 8;
  private static final int USUAL_DECIMALS = 4;

  private MeanWording() {}

  static List<Wording.Row> question(MarginalResult result) {
    return question(result.run(), List.of(result.beta()));
  }

  static List<Wording.Row> question(ObservableResult result) {
    return question(result.run(), betas(result));
  }

  static List<Double> betas(ObservableResult result) {
    return result.rows().stream().map(ObservableResult.Row::beta).distinct().toList();
  }

  private static List<Wording.Row> question(MeanRun run, List<Double> betas) {
    List<Wording.Row> rows = new ArrayList<>(Wording.model(run.model()));
    rows.add(
        betas.size() == 1
            ? new Wording.Row("beta", Wording.number(betas.get(0)))
            : new Wording.Row(
                "betas",
                betas.size()
                    + ", from "
                    + beta(betas.get(0))
                    + " to "
                    + beta(betas.get(betas.size() - 1))));
    return rows;
  }

  static String beta(double beta) {
    return Numbers.rounded(beta, 10).replace("Infinity", "inf");
  }

  /** What the answer rests on, and what it cost. */
  static List<Wording.Row> account(MeanRun run) {
    List<Wording.Row> rows = new ArrayList<>(Wording.approach(run.approach()));
    rows.add(
        new Wording.Row(
            "cost",
            Wording.cost(run.cost())
                + (run.approach().guarantee() == Guarantee.EXACT ? "" : "; seed " + run.seed())));
    return rows;
  }

  static String verdict(MarginalResult result) {
    return verdict(
        result.run(),
        "UNPROVEN: estimates with standard errors, and no guarantee",
        "Each end lies");
  }

  static String verdict(ObservableResult result) {
    boolean someProven = result.rows().stream().anyMatch(row -> isProven(row.guarantee()));
    return verdict(
        result.run(),
        someProven
            ? "UNPROVEN in the rows that say so. The proven ends hold together with "
                + chance(result.run())
            : "UNPROVEN: estimates with standard errors, and no guarantee",
        "For energyPerSite, densities and moments, each end lies");
  }

  private static String verdict(MeanRun run, String unproven, String boundEnds) {
    String claim =
        switch (run.approach().guarantee()) {
          case EXACT -> "exact";
          case PROVEN -> "proven: all the ends hold together with " + chance(run);
          case ASSUMED -> "assumed: estimates with standard errors, which rest on the claim below";
          case UNPROVEN -> unproven;
        };
    String tolerance = Numbers.rounded(run.tolerance(), 12);
    if (!run.converged()) {
      return claim + ". NOT CONVERGED to a tolerance of " + tolerance;
    }
    return switch (run.approach().guarantee()) {
      case EXACT, ASSUMED, UNPROVEN -> claim;
      case PROVEN -> claim + ". " + boundEnds + " within " + tolerance + " of its estimate";
    };
  }

  private static String chance(MeanRun run) {
    return Numbers.rounded(100 * run.confidence(), 12) + "% confidence";
  }

  static String value(Mean mean) {
    return Double.isNaN(mean.value())
        ? Wording.NO_ESTIMATE
        : Wording.fixed(mean.value(), decimals(mean), RoundingMode.HALF_EVEN);
  }

  static String stdError(Mean mean) {
    return Double.isNaN(mean.stdError())
        ? "unknown"
        : Wording.fixed(mean.stdError(), decimals(mean), RoundingMode.HALF_EVEN);
  }

  /** The ends of any other mean are only its range, which would pass for a result. */
  static boolean isProven(Guarantee guarantee) {
    return guarantee.compareTo(Guarantee.PROVEN) <= 0;
  }

  static String ends(Mean mean, Guarantee guarantee) {
    return isProven(guarantee)
        ? Wording.interval(mean.provenLow(), mean.provenHigh(), decimals(mean))
        : "none";
  }

  /** Enough for two digits of the standard error. */
  private static int decimals(Mean mean) {
    if (mean.provenLow() == mean.provenHigh() && mean.value() == Math.rint(mean.value())) {
      return 0;
    } else if (mean.stdError() == 0
        && mean.provenHigh() - mean.provenLow() <= 2 * Rounding.NOTABLE) {
      return EXACT_DECIMALS;
    }
    return mean.stdError() > 0
        ? (int) Math.max(1, Math.min(EXACT_DECIMALS, 1 - Math.floor(Math.log10(mean.stdError()))))
        : USUAL_DECIMALS;
  }
}
