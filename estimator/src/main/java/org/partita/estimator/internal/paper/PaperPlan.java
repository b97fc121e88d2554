package org.partita.estimator.internal.paper;

import java.io.Serializable;
import org.partita.api.Parameters;
import org.partita.estimator.internal.oracle.ChosenOracle;

/**
 * Everything that the paired product or plain TPA fixes before it samples. A checkpoint keeps it.
 *
 * @param epsilon the accuracy that the user asked for
 * @param tolerance the error in ln Z that the parameters guarantee, before rounding is added
 * @param calls the expected oracle calls, if q is at its bound
 * @param costInCalls the expected cost, in calls made in batches at one beta
 */
public record PaperPlan(
    double epsilon,
    double tolerance,
    ScaledEnergy energy,
    ChosenOracle oracle,
    Parameters parameters,
    double calls,
    double costInCalls)
    implements Serializable {
  /** The name under which a checkpoint keeps the plan. */
  public static final String DECISION = "plan";

  /** The total-variation distance that is enforced for each sample. */
  double distance() {
    return parameters.tvEnforced();
  }

  /** Whether this is plain TPA, which counts its points and draws no replicas. */
  boolean countsOnly() {
    return parameters.r() == 0;
  }
}
