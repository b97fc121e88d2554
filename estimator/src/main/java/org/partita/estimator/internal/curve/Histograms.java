package org.partita.estimator.internal.curve;

import java.io.Serializable;
import java.util.List;

/**
 * The samples of a task, as multiple-histogram reweighting needs them. Each array has four numbers
 * for each bin: its centre, its weight, the weighted sum of the distances from the centre, and for
 * a beta the weighted sum of the energies.
 */
public record Histograms(double[] betas, double[] energies) implements Serializable {
  public static final Histograms EMPTY = new Histograms(new double[0], new double[0]);

  public boolean isEmpty() {
    return betas.length == 0;
  }

  static Histograms sum(List<Histograms> parts) {
    Bins betas = new Bins();
    Bins energies = new Bins();
    for (Histograms part : parts) {
      betas.addAll(part.betas);
      energies.addAll(part.energies);
    }
    return new Histograms(betas.packed(), energies.packed());
  }
}
