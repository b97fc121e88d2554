package org.partita.estimator.internal.source;

import jakarta.inject.Inject;
import org.partita.api.Spectrum;
import org.partita.estimator.internal.oracle.Candidates;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.WorkBudget;

/** The parts of a run from which its sources of weights are made. */
public record SourceSetup(
    Problem problem,
    Run run,
    TaskContext context,
    Candidates candidates,
    OracleSelector selector,
    Trust trust,
    Settings settings) {
  @Inject
  public SourceSetup {}

  /**
   * Whether a row may draw from mini-bucket tables. It does not where the user has said how to
   * sample, since the answer would then ignore that.
   */
  public boolean usesTables(int row) {
    boolean wanted =
        settings.method() == MethodName.MINI_BUCKET
            || (!settings.namesSampler()
                && !settings.drawsOnly()
                && !candidates.prescribesOracle()
                && !trust.hasReplacements()
                && budget().allowsElimination());
    return wanted
        && problem.fromBeta().isEmpty()
        && !(problem.model() instanceof Spectrum)
        && context.sums().serves(problem, problem.betas().get(row));
  }

  public WorkBudget budget() {
    return WorkBudget.of(settings, run);
  }
}
