package org.partita.internal.cases;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Question;
import org.partita.api.Trace;
import org.partita.elimination.internal.VariableElimination;
import org.partita.estimator.internal.Result;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;

/** Gives the sum of a case the form that the answer of a whole run has. */
public final class CaseAnswers {
  private final double beta;
  private final OptionalDouble fromBeta;
  private final IntFunction<Settings> settingsForSites;
  private final boolean asPoint;

  private CaseAnswers(
      double beta,
      OptionalDouble fromBeta,
      IntFunction<Settings> settingsForSites,
      boolean asPoint) {
    this.beta = beta;
    this.fromBeta = fromBeta;
    this.settingsForSites = settingsForSites;
    this.asPoint = asPoint;
  }

  /** Answers as {@code estimate} gives them, with the rounding in their intervals. */
  public static CaseAnswers forEstimate(
      double beta, OptionalDouble fromBeta, IntFunction<Settings> settingsForSites) {
    return new CaseAnswers(beta, fromBeta, settingsForSites, false);
  }

  /** Answers as {@code exact} gives them, whose intervals are points. */
  public static CaseAnswers forExact(double beta, OptionalDouble fromBeta, Settings settings) {
    return new CaseAnswers(beta, fromBeta, sites -> settings, true);
  }

  Result result(CaseSums.Found found) {
    Settings settings = settingsForSites.apply(found.model().sites());
    Settings.Accuracy accuracy = settings.accuracy();
    Ends ends = asPoint ? Ends.exactly(found.value().lnZ()) : found.value().ends();
    Estimate estimate =
        new Estimate(
            ends.point(),
            ends.low(),
            ends.high(),
            true,
            new Question(
                found.model(),
                beta,
                fromBeta,
                asPoint ? 0 : accuracy.epsilon(),
                asPoint ? 1 : accuracy.confidence(),
                settings.seed()),
            new Approach(
                MethodName.EXACT.label(),
                "none",
                "The exact sum is cheap.",
                Guarantee.EXACT,
                true,
                new VariableElimination().evidence(found.width()),
                Optional.empty()),
            new Cost(0, 0, found.seconds()),
            Trace.EMPTY,
            List.of());
    return new Result(
        estimate, true, ends.low(), ends.high(), accuracy.perSite(), List.of(), Optional.empty());
  }
}
