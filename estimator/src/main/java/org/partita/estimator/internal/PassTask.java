package org.partita.estimator.internal;

import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;
import org.partita.api.Anchor;
import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.api.RefusalException;
import org.partita.api.internal.Task;

/**
 * One batch of the bracket's passes on a kernel. The result is an outward and a return {@link Leg},
 * either of which may be empty; both are if the oracle gave up.
 *
 * @param oracle where the starts come from; null if there are only anchors and round trips
 * @param distance the budget for all the starts of this task together
 */
record PassTask(
    PassTask.Route route,
    Span span,
    Schedule schedule,
    Workshop.Source kernel,
    Workshop.@Nullable Source oracle,
    double distance,
    int groupSize,
    long index)
    implements Task<Workshop> {
  /**
   * Which way the chains go. A round trip returns from where it arrived, which proves no upper end.
   */
  enum Route {
    OUTWARD,
    RETURN,
    ROUND_TRIP
  }

  @Override
  public String label() {
    return String.join(
        " ",
        route.name().toLowerCase(Locale.ROOT),
        Long.toString(index),
        Integer.toString(groupSize),
        span.label(),
        schedule.label());
  }

  @Override
  public double[] run(Workshop workshop) {
    UniformRandomProvider random = workshop.stream(Workshop.Purpose.PASS, index, 0);
    Meter meter = new Meter(workshop, random);
    Population population = new Population(workshop, kernel, groupSize, span.origin(), random);
    if (route != Route.RETURN && span.anchor() != Span.NO_ANCHOR) {
      population.start(workshop.model.anchors().get(span.anchor()));
    } else if (oracle == null) {
      leadIn(workshop, population, meter);
    } else {
      int groups = Chains.LANES / groupSize;
      try {
        population.start(
            meter
                .draw(
                    oracle,
                    Meter.repeated(route == Route.RETURN ? span.to() : span.from(), groups),
                    distance / groups,
                    true)
                .states());
      } catch (RefusalException gaveUp) {
        return Packed.pack(meter.reading(), Leg.NONE.pack(), Leg.NONE.pack());
      }
    }
    Leg outward = route == Route.RETURN ? Leg.NONE : anneal(population, schedule, meter);
    Leg back =
        route == Route.OUTWARD
            ? Leg.NONE
            : anneal(population, schedule.reversed(), meter).asReturn();
    return Packed.pack(meter.reading(), outward.pack(), back.pack());
  }

  /**
   * With no oracle for the start of a ratio, the chains are annealed to it from the anchor, and
   * prove nothing.
   */
  private void leadIn(Workshop workshop, Population population, Meter meter) {
    Anchor anchor = workshop.model.anchors().get(0);
    population.start(anchor);
    Interval betas = kernel.betas();
    Schedule approach =
        Schedule.first(
            workshop.model,
            Math.max(betas.low(), Math.min(betas.high(), anchor.beta())),
            span.from());
    anneal(population, approach.scaled((double) schedule.length() / approach.cells()), meter);
  }

  private static Leg anneal(Population population, Schedule schedule, Meter meter) {
    meter.addSweeps((double) Chains.LANES * (double) schedule.length());
    return population.anneal(schedule);
  }
}
