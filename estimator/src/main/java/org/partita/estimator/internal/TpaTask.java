package org.partita.estimator.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Chains;
import org.partita.api.internal.Task;

/**
 * Some independent runs of TPA, side by side: each moves from t to {@code t - ln(U) / H(X)}, for X
 * drawn at t, until it passes the end. The result is the count of the points inside, and the points
 * themselves, as betas, if they are wanted.
 */
record TpaTask(
    Frame frame,
    Workshop.Source source,
    double distance,
    int run,
    long index,
    int walks,
    boolean keepsPoints)
    implements Task<Workshop> {
  private static final double TASK_NANOS = 2e7;

  /** The tasks for k runs of TPA. */
  record Batches(
      Frame frame, Supply supply, double distance, int run, long k, boolean keepsPoints) {
    /** Several words to a task, so that the last walks to finish leave few lanes idle. */
    int walksPerTask() {
      return Chains.LANES
          * (int)
              Math.max(
                  1,
                  Math.min(256, TASK_NANOS / (supply.cost(Chains.LANES) * (frame.qBound() + 1))));
    }

    long size() {
      return (k - 1) / walksPerTask() + 1;
    }

    TpaTask task(long index) {
      return new TpaTask(
          frame,
          supply.source(),
          distance,
          run,
          index,
          (int) Math.min(walksPerTask(), k - index * walksPerTask()),
          keepsPoints);
    }
  }

  @Override
  public String label() {
    return "tpa " + run + " " + index + " " + walks;
  }

  @Override
  public double[] run(Workshop workshop) {
    UniformRandomProvider random = workshop.stream(Workshop.Purpose.TPA, run, index);
    Meter meter = new Meter(workshop, random);
    DoubleStream.Builder points = DoubleStream.builder();
    double count = 0;
    double[] betas = Meter.repeated(frame.sign() * frame.start(), walks);
    while (betas.length > 0) {
      double[] energies = meter.draw(source, betas, distance, false).energies();
      int alive = 0;
      for (int i = 0; i < betas.length; i++) {
        double next =
            frame.sign() * betas[i] - Math.log(1 - random.nextDouble()) / frame.energy(energies[i]);
        if (next <= frame.end()) {
          betas[alive++] = frame.sign() * next;
        }
      }
      betas = Arrays.copyOf(betas, alive);
      count += alive;
      if (keepsPoints) {
        Arrays.stream(betas).forEach(points);
      }
    }
    return Packed.pack(meter.reading(), new double[] {count}, points.build().toArray());
  }
}
