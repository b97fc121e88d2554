package org.partita.estimator.internal.curve;

import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.api.Model;

/**
 * Gathers the energies of every step of a task into {@link Histograms}.
 *
 * <p>Bins follow the spread of the energy, so their number grows with the thermodynamic length and
 * not with the steps. Widths are powers of two, so that the bins of different tasks coincide.
 */
public final class EnergyRecorder {
  /** The counted work of recording one lane. */
  public static final double NANOS_PER_LANE = 25;

  /**
   * The least number of bins for each standard deviation of the energy, and for its inverse in
   * beta.
   */
  private static final double BINS_PER_DEVIATION = 8;

  /** Where the energy has frozen, bins of beta are still this small a share of beta. */
  private static final double MOST_RELATIVE_WIDTH = 1.0 / 16;

  private final Bins betaBins = new Bins();
  private final Bins energyBins = new Bins();
  private final double origin;
  private final double leastWidth;
  private final double gridCeiling;
  private final double betaScale;
  private double variance;

  private EnergyRecorder(
      Model model, Interval betas, double origin, double leastWidth, double gridCeiling) {
    this.origin = origin;
    this.leastWidth = leastWidth;
    this.gridCeiling = gridCeiling;
    this.betaScale = Math.min(betas.width(), 1 / siteEnergy(model));
  }

  /** A recorder whose bins are fine enough for a curve over some betas. */
  public static EnergyRecorder forCurve(Model model, Interval betas) {
    return new EnergyRecorder(
        model,
        betas,
        0,
        Math.min(1 / (16 * betas.magnitude()), siteEnergy(model) / 1024),
        Double.NEGATIVE_INFINITY);
  }

  /**
   * A recorder that measures energies from an origin, and up to a ceiling has its bins at the
   * multiples of one step.
   */
  public static EnergyRecorder onGrid(
      Model model, Interval betas, double origin, double step, double ceiling) {
    return new EnergyRecorder(model, betas, origin, step, ceiling);
  }

  private static double siteEnergy(Model model) {
    return model.energyRange().width() / Math.max(1, model.sites());
  }

  /** Records the lanes of one step. Their weights must have mean 1. */
  public void record(double beta, double[] energies, double[] weights) {
    int lanes = energies.length;
    double mean = 0;
    double shifts = 0;
    double squares = 0;
    for (int lane = 0; lane < lanes; lane++) {
      double shift = energies[lane] - energies[0];
      mean += weights[lane] * (energies[lane] - origin);
      shifts += shift;
      squares += shift * shift;
    }
    // A few lanes say little, so they only nudge the running variance.
    double seen = Math.max(0, squares - shifts * shifts / lanes) / (lanes - 1);
    variance += (seen - variance) * Math.min(1, (double) lanes / Chains.LANES);
    double deviation = Math.sqrt(variance);
    double betaWidth =
        Math.min(
            1 / (BINS_PER_DEVIATION * deviation),
            MOST_RELATIVE_WIDTH * Math.max(betaScale, Math.abs(beta)));
    betaBins.add(beta, powerOfTwoBelow(betaWidth), lanes, mean / lanes);
    double width = Math.max(leastWidth, deviation / BINS_PER_DEVIATION);
    for (int lane = 0; lane < lanes; lane++) {
      // A wide bin above the grid must not reach down into it.
      double above = energies[lane] - gridCeiling;
      if (weights[lane] > 0) {
        energyBins.add(
            energies[lane] - origin,
            above <= leastWidth ? leastWidth : powerOfTwoBelow(width < above ? width : above),
            weights[lane],
            0);
      }
    }
  }

  private static double powerOfTwoBelow(double value) {
    return Math.scalb(1.0, Math.getExponent(value));
  }

  public Histograms histograms() {
    return new Histograms(betaBins.packed(), energyBins.packed());
  }
}
