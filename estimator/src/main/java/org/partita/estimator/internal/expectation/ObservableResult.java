package org.partita.estimator.internal.expectation;

import java.util.List;
import org.partita.api.Guarantee;

/**
 * The observables at each beta, in the order asked. Every beta has the same names in the same
 * order.
 */
public record ObservableResult(List<ObservableResult.Row> rows, MeanRun run) {
  /** One observable at one beta, with the guarantee of that beta's answer. */
  public record Row(double beta, String name, MeanValue mean, Guarantee guarantee) {}
}
