package org.partita.estimator.internal.expectation;

import jakarta.inject.Inject;
import org.partita.api.RefusalException;
import org.partita.api.internal.Variable;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.oracle.Candidates;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.SampledModel;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.WorkBudget;

/** The parts of a run that its means are estimated with. */
public record MeanSetup(
    Problem problem,
    Settings settings,
    SampledModel sampled,
    TaskContext context,
    Candidates candidates,
    OracleSelector selector,
    ExactChooser chooser,
    Trust trust,
    Run run) {
  @Inject
  public MeanSetup {}

  /** The budget of one beta. */
  WorkBudget budget() {
    return WorkBudget.of(settings, run).share(1.0 / problem.betas().size());
  }

  int sites() {
    return problem.model().sites();
  }

  boolean allowsExact() {
    return settings.method() == MethodName.EXACT || ExactChooser.isAllowed(settings, trust);
  }

  /** The refusal for a distribution that does not exist. */
  RefusalException impossible() {
    return new RefusalException(
        Variable.of(problem.model()).stream()
                .anyMatch(variable -> variable.isFixed() && variable.values().size() > 1)
            ? "The evidence has probability 0: no state that agrees with it has any weight, so there is nothing to condition on."
            : "No state meets the constraints: Z = 0, so there is no distribution to take means over.");
  }
}
