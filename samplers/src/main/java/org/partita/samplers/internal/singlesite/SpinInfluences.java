package org.partita.samplers.internal.singlesite;

import org.partita.api.Interval;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.samplers.internal.support.Adjacency;

/**
 * The {@link Influences} of a spin system. Several bounds may apply to an edge, and each entry is
 * the least of them. The formulas are listed in docs/guarantees.md.
 */
record SpinInfluences(SpinSystem model, UpdateRule rule) implements Influences {
  @Override
  public Matrix over(Interval betas) {
    Adjacency adjacency = Adjacency.of(model.graph());
    int k = model.states();
    double beta = betas.magnitude();
    boolean ferromagnet = model.isFerromagnetic(betas);
    boolean coloring = Adjacency.isColoring(model, betas);
    double[] diagonal = new double[model.sites()];
    double[] entries = new double[adjacency.neighbours().length];
    for (int site = 0; site < diagonal.length; site++) {
      int first = adjacency.first()[site];
      int end = adjacency.first()[site + 1];
      double reach = beta * model.reach(site);
      boolean balanced = k == 2 && model.field(site) == 0 && (end - first) % 2 == 0;
      for (int slot = first; slot < end; slot++) {
        balanced &= Math.abs(adjacency.weights()[slot]) == Math.abs(adjacency.weights()[first]);
      }
      double blocked =
          coloring
              ? (end - first)
                  * LogMath.saturation(beta * Math.abs(Adjacency.firstWeight(model.graph())))
              : Double.POSITIVE_INFINITY;
      diagonal[site] =
          rule == UpdateRule.GLAUBER
              ? 0
              : Math.min((1 - 1.0 / k) * LogMath.saturation(reach), blocked / k);
      for (int slot = first; slot < end; slot++) {
        double coupling = beta * Math.abs(adjacency.weights()[slot]);
        if (slot > first && adjacency.weights()[slot] == adjacency.weights()[slot - 1]) {
          entries[slot] = entries[slot - 1];
        } else if (rule != UpdateRule.GLAUBER) {
          entries[slot] =
              Math.min(
                  ((k - 2) * LogMath.saturation(coupling) + LogMath.saturation(2 * coupling)) / k,
                  blocked / k);
        } else {
          // If a site has an even number of equally strong edges, the other neighbours are odd in
          // number. Their local field is then never zero, where the influence would be greatest.
          double bound = balanced ? Math.tanh(coupling) / 2 : Math.tanh(coupling / 2);
          if (ferromagnet) {
            bound =
                Math.min(
                    bound,
                    1 / (1 + (1 + (k - 1) * Math.exp(coupling - reach)) / Math.expm1(coupling)));
          }
          entries[slot] =
              blocked < k ? Math.min(bound, LogMath.saturation(coupling) / (k - blocked)) : bound;
        }
      }
    }
    return new Sparse(diagonal, adjacency.first(), adjacency.neighbours(), entries);
  }
}
