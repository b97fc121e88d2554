package org.partita.estimator.internal;

import jakarta.inject.Inject;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.partita.api.Approach;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.CertainBound;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.SampledModel;
import org.partita.estimator.internal.run.Run;

/**
 * The answer of a run that was stopped before its method had one: the ends that the model's range
 * of energies gives.
 */
public final class Fallback {
  private final Problem problem;
  private final SampledModel sampled;
  private final Trust trust;
  private final Run run;

  @Inject
  public Fallback(Problem problem, SampledModel sampled, Trust trust, Run run) {
    this.problem = problem;
    this.sampled = sampled;
    this.trust = trust;
    this.run = run;
  }

  Estimation.Outcomes outcomes() {
    Approach approach =
        new Approach(
            MethodName.BRACKET.label(),
            "none",
            "",
            Trust.weakest(Guarantee.PROVEN, trust.ofModel()),
            problem.builtIn(),
            "Both ends follow from the model's range of energies alone." + trust.caveat(List.of()),
            Optional.empty());
    Estimation.Outcome nothing =
        new Estimation.Outcome(
            Ends.UNKNOWN,
            Ends.UNKNOWN,
            false,
            false,
            approach,
            List.of("The run was stopped before it had sampled anything."));
    return new Estimation.Outcomes(
        Collections.nCopies(problem.betas().size(), nothing),
        run.cost(problem.model().sites()),
        Trace.EMPTY);
  }

  /**
   * An outcome as it is if it has an estimate. Otherwise its ends are narrowed to the certain ones,
   * and the estimate is their middle.
   */
  Estimation.Outcome completed(Problem row, Estimation.Outcome outcome) {
    Ends ends = outcome.ends();
    if (!Double.isNaN(ends.point())) {
      return outcome;
    }
    double low =
        Math.max(ends.low(), sampled.hasOwnAnchors() ? CertainBound.low(row) : LogMath.ZERO);
    double high = Math.min(ends.high(), CertainBound.high(row));
    double point =
        Double.isFinite(low) && Double.isFinite(high)
            ? low / 2 + high / 2
            : Double.isFinite(low) ? low : high;
    if (!Double.isFinite(low) && !Double.isFinite(high)) {
      throw new RefusalException("The run was stopped before it had either end. Allow more time.");
    }
    return new Estimation.Outcome(
        new Ends(low, point, high),
        outcome.proven(),
        false,
        outcome.foundNone(),
        outcome.approach(),
        outcome.warnings());
  }
}
