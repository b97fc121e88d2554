package org.partita.estimator.internal.expectation;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.SpinSystem;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.ExactMarginals;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.exact.ExactMarginalSearch;

/** Exact marginals, whose means are the probabilities of all values of all sites. */
final class ExactMarginalWay implements ExactWay {
  private final MeanSetup setup;
  private final double beta;
  private @Nullable ExactMarginalSearch search;

  ExactMarginalWay(MeanSetup setup, double beta) {
    this.setup = setup;
    this.beta = beta;
  }

  @Override
  public Optional<Found> within(ExactChooser.Limits limits) {
    Model model = setup.problem().model();
    if (model instanceof SpinSystem spins && !spins.hasField() && hasAllowedState(spins)) {
      double[] even = new double[ExactMarginals.offsets(model)[model.sites()]];
      Arrays.fill(even, 1.0 / spins.states());
      return Optional.of(
          new Found(
              even,
              Rounding.UNIT + inputBias(),
              "With no field, permuting the values changes no energy, so all are equally likely."));
    }
    return search()
        .within(limits)
        .map(
            found -> {
              if (found.marginals().isImpossible()) {
                throw setup.impossible();
              }
              return new Found(
                  found.marginals().probabilities(), found.marginals().error(), found.evidence());
            });
  }

  /** A field may have been lost to rounding when the user's tables were rewritten. */
  private double inputBias() {
    return Double.isFinite(beta)
        ? Math.expm1(2 * Math.abs(beta) * Rounding.of(setup.problem().model()).inputError())
        : 0;
  }

  private boolean hasAllowedState(SpinSystem spins) {
    return Double.isFinite(beta)
        || (spins instanceof BuiltInModel own && own.greedyEnergy(beta) == 0);
  }

  private ExactMarginalSearch search() {
    search =
        search == null
            ? new ExactMarginalSearch(setup.chooser(), setup.context(), setup.run(), beta)
            : search;
    return search;
  }

  @Override
  public RefusalException refusal() {
    return search().refusal();
  }
}
