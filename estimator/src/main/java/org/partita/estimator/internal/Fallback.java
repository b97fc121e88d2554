package org.partita.estimator.internal;

import jakarta.inject.Inject;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.partita.api.Approach;
import org.partita.api.Guarantee;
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
 * What is known without a method: the {@link CertainBound}s. They answer a run that was stopped
 * before its method had an interval, and complete the interval of any other.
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
            "Both ends follow from the model alone, with no sampling." + trust.caveat(List.of()),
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

  /** Whether the time is up, or the user has asked to stop. */
  boolean isStopped() {
    return run.progress().mustStop() || Thread.currentThread().isInterrupted();
  }

  /**
   * An outcome whose ends lie within its proven ends, and those within the certain ones. Its point
   * is NaN if it has no estimate, and minus infinity only if it shows that Z is 0.
   */
  Estimation.Outcome completed(Problem row, Estimation.Outcome outcome) {
    Guarantee guarantee = outcome.approach().guarantee();
    boolean isProven = guarantee.compareTo(Guarantee.PROVEN) <= 0;
    Ends found = outcome.ends();
    if (isProven && needsNoBounds(outcome)) {
      return outcome.with(found, found, outcome.converged(), outcome.foundNone());
    }
    Ends claimed = new Ends(CertainBound.low(row, sampled), Double.NaN, CertainBound.high(row));
    Ends certain = row.builtIn() ? claimed : Ends.UNKNOWN;
    Ends proven = isProven ? found : outcome.proven();
    proven = overlap(proven, certain) ? proven.within(certain) : certain;
    boolean none = outcome.foundNone() || found.high() == LogMath.ZERO;
    if (none && guarantee != Guarantee.UNPROVEN && proven.low() == LogMath.ZERO) {
      Ends zero = Ends.exactly(LogMath.ZERO);
      return outcome.with(zero, isProven ? zero : proven, true, outcome.foundNone());
    }
    // To find no state says nothing of Z, and nor do ends that a certain bound contradicts.
    boolean stands = !none && overlap(found, certain);
    Ends ends = stands ? found.within(proven) : proven;
    boolean converged = stands && outcome.converged();
    // A point beyond a certain bound would be moved onto it, and pass the bound off as an estimate.
    boolean hasEstimate =
        stands
            && Double.isFinite(found.point())
            && (converged || (certain.low() <= found.point() && found.point() <= certain.high()));
    if (!hasEstimate) {
      ends = ends.within(claimed).withPoint(Double.NaN);
    }
    return outcome.with(
        converged && !hasEstimate ? ends.withPoint(ends.middle()) : ends,
        proven,
        converged,
        none && proven.low() == LogMath.ZERO);
  }

  /** Whether an outcome is an exact sum, or is finished with two finite ends. */
  private static boolean needsNoBounds(Estimation.Outcome outcome) {
    Ends ends = outcome.ends();
    if (outcome.approach().guarantee() == Guarantee.EXACT) {
      return outcome.converged() && !Double.isNaN(ends.point());
    }
    return Double.isFinite(ends.low())
        && Double.isFinite(ends.point())
        && (outcome.converged() || outcome.approach().method().equals(MethodName.EXACT.label()));
  }

  private static boolean overlap(Ends some, Ends others) {
    return Math.max(some.low(), others.low()) <= Math.min(some.high(), others.high());
  }
}
