package org.partita.estimator.internal.problem;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.partita.api.Interval;
import org.partita.api.Model;

/** Betas that cover a range before anything is known about the model's behaviour on it. */
public final class BetaGrid {
  private BetaGrid() {}

  /**
   * The ends of some cells. They are evenly spaced while beta times a site's energy is small, and
   * spaced geometrically beyond.
   */
  public static double[] knots(Model model, double from, double to, int cells) {
    double scale =
        Math.max(Double.MIN_NORMAL, model.energyRange().width() / Math.max(1, model.sites()));
    double start = FastMath.asinh(from * scale);
    double end = FastMath.asinh(to * scale);
    Interval range = Interval.between(from, to);
    double[] knots =
        IntStream.rangeClosed(0, cells)
            .mapToDouble(i -> StrictMath.sinh(start + (end - start) * i / cells) / scale)
            .map(beta -> Math.max(range.low(), Math.min(range.high(), beta)))
            .toArray();
    knots[0] = from;
    knots[cells] = to;
    return knots;
  }

  public static double[] repeated(double beta, int count) {
    double[] betas = new double[count];
    Arrays.fill(betas, beta);
    return betas;
  }
}
