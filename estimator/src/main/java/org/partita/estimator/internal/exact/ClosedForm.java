package org.partita.estimator.internal.exact;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.partita.api.Approach;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.oracle.Candidates;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.run.Run;

/** The answer at a beta that needs no sampling, because the model knows Z there. */
public final class ClosedForm {
  private final Candidates candidates;
  private final Trust trust;
  private final Run run;

  @Inject
  public ClosedForm(Candidates candidates, Trust trust, Run run) {
    this.candidates = candidates;
    this.trust = trust;
    this.run = run;
  }

  /** The outcome for a problem with one beta, if it is known. */
  public Optional<Estimation.Outcome> of(Problem row) {
    try {
      return Optional.of(candidates.ranges(row).get(0))
          .filter(AnnealingRange::isEmpty)
          .flatMap(range -> outcome(row, range));
    } catch (RefusalException e) {
      // Elimination may still answer, and a method that cannot will say why.
      return Optional.empty();
    }
  }

  private Optional<Estimation.Outcome> outcome(Problem row, AnnealingRange range) {
    // If zeros were softened and the energy is constant, then either every state is forbidden or
    // none is.
    Ends ends = range.answer(Ends.exactly(0));
    boolean none = ends.high() < range.logLeastWeight();
    if (!none && ends.low() == LogMath.ZERO && ends.high() != LogMath.ZERO) {
      return Optional.empty();
    }
    ComputedValue value =
        new ComputedValue(none ? LogMath.ZERO : range.lnZ(range.to(), 0), range.slack());
    Approach approach =
        new Approach(
            "closed-form",
            "none",
            "No sampling is needed.",
            Trust.weakest(value.guarantee(), trust.ofModel()),
            row.builtIn(),
            "The value follows from what the model knows at its anchor." + trust.caveat(List.of()),
            Optional.empty());
    return Optional.of(
        new Estimation.Outcome(
            value.ends(),
            Ends.UNKNOWN,
            value.guarantee() == Guarantee.EXACT,
            none,
            approach,
            value.warnings()));
  }

  /** A method that only hands over a known outcome. */
  public Estimation estimation(Estimation.Outcome known) {
    return new Estimation() {
      @Override
      public Estimation.Outcomes estimate() {
        run.progress().report("exact", 0, 1, known.ends().low(), known.ends().high());
        return new Estimation.Outcomes(List.of(known), run.cost(0), Trace.EMPTY);
      }

      @Override
      public Estimation.Forecast forecast() {
        return new Estimation.Forecast(known.approach(), run.cost(0));
      }
    };
  }
}
