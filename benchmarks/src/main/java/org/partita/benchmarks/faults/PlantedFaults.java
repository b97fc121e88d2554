package org.partita.benchmarks.faults;

import java.util.Map;
import java.util.function.Supplier;
import org.partita.Partita;
import org.partita.api.internal.elimination.Eliminator;
import org.partita.estimator.internal.source.passes.PassSource;

/** Copies of Partita with one fault each, which show that the soak can fail. */
public final class PlantedFaults {
  public static final Map<String, Supplier<Partita>> BY_NAME =
      Map.of(
          "high-pass-weights",
          () ->
              Partita.create(
                  binder -> binder.bind(PassSource.Factory.class).to(BiasedPasses.class)),
          "low-bound",
          with(FaultyEliminator.Fault.LOW_BOUND),
          "low-draw-density",
          with(FaultyEliminator.Fault.LOW_DRAW_DENSITY),
          "high-sample-density",
          with(FaultyEliminator.Fault.HIGH_SAMPLE_DENSITY),
          "low-proposal-bound",
          with(FaultyEliminator.Fault.LOW_PROPOSAL_BOUND));

  private static Supplier<Partita> with(FaultyEliminator.Fault fault) {
    return () ->
        Partita.create(
            binder -> binder.bind(Eliminator.class).toInstance(new FaultyEliminator(fault)));
  }

  private PlantedFaults() {}
}
