package org.partita.estimator.internal.bracket;

import jakarta.inject.Inject;
import org.partita.estimator.internal.oracle.Candidates;
import org.partita.estimator.internal.oracle.OracleSelector;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;

/** The parts of a run from which its sources of weights are made. */
public record BracketSetup(
    Run run,
    TaskContext context,
    Candidates candidates,
    OracleSelector selector,
    Trust trust,
    Settings settings) {
  @Inject
  public BracketSetup {}
}
