package org.partita.estimator.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Approach;
import org.partita.api.Chains;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Parameters;
import org.partita.api.Trace;
import org.partita.api.internal.Numbers;

/**
 * What the paired product and plain TPA share: an oracle that meets a budget fixed before any
 * sampling, and no answer until all the work is done.
 */
record Budgeted(
    Run run, Frame frame, Supply supply, Approach approach, double calls, double costInCalls) {
  static final String WAY_ON =
      "Use --method bracket, which needs far less of a sampler; or raise mixing.max-sweeps where that is the limit; or set mixing.mode to stated, measured or fixed, which gives up the proof.";
  private static final double MOST_CALLS = 1e17;
  private static final int TRIAL_CELLS = 64;

  /** Finds an oracle for planned parameters, if one can do the work within {@code mostNanos}. */
  static Selector.Found findOracle(
      Selector selector, Frame frame, double distance, double costInCalls, double mostNanos) {
    if (costInCalls > MOST_CALLS) {
      return new Selector.Found(
          Optional.empty(),
          List.of("any sampler: " + Numbers.rounded(costInCalls, 2) + " samples are too many"));
    }
    return selector.oracle(
        frame.span().betas(), distance, Chains.LANES, mostNanos / costInCalls * Chains.LANES);
  }

  static Approach approach(
      Method method,
      String theorem,
      Selector selector,
      Supply supply,
      String choice,
      Parameters parameters) {
    String evidence =
        "The interval follows from "
            + theorem
            + "; the samples come from "
            + supply.evidence()
            + "."
            + selector.caveat(List.of(supply.sampler()));
    String why =
        choice
            + " "
            + supply.sampler()
            + (selector.isAutomatic()
                ? " has the best guarantee for the least counted work."
                : " was asked for.");
    return new Approach(
        method.label(),
        supply.sampler(),
        why,
        supply.guarantee(),
        supply.guarantee() == Guarantee.PROVEN,
        evidence,
        Optional.of(parameters));
  }

  double distance() {
    return approach.parameters().orElseThrow().tvEnforced();
  }

  /**
   * Times the oracle at betas spread as the bound on the mean energy says that the real ones will
   * be.
   */
  Strategy.Forecast forecast() {
    Interval betas = frame.span().betas();
    double[] knots = Schedule.evenKnots(run.workshop.model, betas.low(), betas.high(), TRIAL_CELLS);
    double[] mass = new double[TRIAL_CELLS + 1];
    for (int i = 0; i < TRIAL_CELLS; i++) {
      Interval mean = run.workshop.model.meanEnergy((knots[i] + knots[i + 1]) / 2);
      mass[i + 1] =
          mass[i]
              + (knots[i + 1] - knots[i])
                  * frame.energy(frame.sign() > 0 ? mean.high() : mean.low());
    }
    int count = (int) Math.max(2, Math.min(256, 2e7 / supply.cost(Chains.LANES)));
    double[] schedule =
        IntStream.range(0, count)
            .mapToDouble(
                i ->
                    knots[
                        IntStream.range(0, TRIAL_CELLS)
                            .filter(cell -> mass[cell + 1] >= (i + 0.5) / count * mass[TRIAL_CELLS])
                            .findFirst()
                            .orElse(0)])
            .toArray();
    Cost before = run.cost();
    double perTask =
        run.secondsPerTask(
            new ProductTask(
                supply.source(), distance(), 0, schedule, new int[0], 0, 0, Chains.LANES));
    Cost after = run.cost();
    double updatesPerCall =
        (double) (after.siteUpdates() - before.siteUpdates())
            / (double) (after.oracleCalls() - before.oracleCalls());
    return new Strategy.Forecast(
        approach,
        new Cost(
            (long) calls,
            (long) (calls * updatesPerCall),
            before.seconds() + costInCalls * perTask / count / Chains.LANES));
  }

  Strategy.Outcome outcome(Ends ratio, Trace trace) {
    Ends ends = frame.span().answer(ratio);
    return new Strategy.Outcome(
        ends,
        ratio.meets(run.settings.accuracy().epsilon() * (1 + 1e-9)),
        approach,
        trace,
        List.of());
  }
}
