package org.partita.estimator.internal;

import java.util.Arrays;
import org.partita.api.RefusalException;
import org.partita.api.internal.Task;

/**
 * Passes of the bracket made of fresh draws at every beta, for an oracle without a kernel. One set
 * of draws serves both directions, since the two ends need not be independent. The result has the
 * form of a {@link PassTask}'s.
 *
 * @param distance the budget for all the draws of this task together
 */
record DrawTask(
    Span span, Schedule schedule, Workshop.Source oracle, double distance, int passes, long index)
    implements Task<Workshop> {
  private static final int DRAWS_AT_ONCE = 1 << 12;

  @Override
  public String label() {
    return "draws " + index + " " + passes + " " + span.label() + " " + schedule.label();
  }

  @Override
  public double[] run(Workshop workshop) {
    Meter meter = new Meter(workshop, workshop.stream(Workshop.Purpose.PASS, index, 0));
    try {
      return passes(meter);
    } catch (RefusalException gaveUp) {
      return Packed.pack(meter.reading(), Leg.NONE.pack(), Leg.NONE.pack());
    }
  }

  private double[] passes(Meter meter) {
    double each = distance / passes / (schedule.length() + 1.0);
    double[] outward = new double[passes];
    double[] back = new double[passes];
    double[] cellVariances = new double[schedule.cells()];
    Curve.Rows rows = new Curve.Rows(passes, schedule.cells() + 1);
    double[] previous =
        meter.draw(oracle, Meter.repeated(span.from(), passes), each, false).energies().clone();
    record(rows, 0, outward, back, previous);
    for (int cell = 0; cell < schedule.cells(); cell++) {
      int stride = Math.max(1, DRAWS_AT_ONCE / passes);
      for (long done = 0; done < schedule.steps()[cell]; done += stride) {
        double[] betas = new double[passes * (int) Math.min(stride, schedule.steps()[cell] - done)];
        for (int i = 0; i < betas.length; i++) {
          betas[i] = schedule.beta(cell, done + 1 + i / passes);
        }
        double[] energies = meter.draw(oracle, betas, each, false).energies();
        for (int i = 0; i < betas.length; i++) {
          int pass = i % passes;
          double change = betas[i] - schedule.beta(cell, done + i / passes);
          outward[pass] -= change * (previous[pass] - span.origin());
          back[pass] += change * (energies[i] - span.origin());
          // Half the squared difference of two neighbouring draws estimates their variance.
          cellVariances[cell] += Math.pow(change * (energies[i] - previous[pass]), 2) / 2 / passes;
          previous[pass] = energies[i];
        }
      }
      record(rows, cell + 1, outward, back, previous);
    }
    double variance = Arrays.stream(cellVariances).sum();
    return Packed.pack(
        meter.reading(),
        new Leg(outward, variance, cellVariances, rows.values()).pack(),
        new Leg(back, variance, cellVariances, new double[0]).pack());
  }

  /** The curve uses half of each direction, as the paired product does. */
  private void record(
      Curve.Rows rows, int knot, double[] outward, double[] back, double[] energies) {
    for (int pass = 0; pass < passes; pass++) {
      rows.set(pass, knot, outward[pass] / 2, back[pass] / 2, 0, energies[pass], 0);
    }
  }
}
