package org.partita.api.internal.elimination;

import java.io.Serializable;
import org.partita.api.Model;
import org.partita.api.RefusalException;

/**
 * The probability of every value of every site.
 *
 * @param probabilities site by site, and within a site value by value; empty if Z is 0
 * @param error the most by which rounding can have moved any of them
 */
public record ExactMarginals(boolean isImpossible, double[] probabilities, double error)
    implements Serializable {
  public static final ExactMarginals IMPOSSIBLE = new ExactMarginals(true, new double[0], 0);

  /** Where each site's values start among the probabilities, and then the number of them all. */
  public static int[] offsets(Model model) {
    int[] offsets = new int[model.sites() + 1];
    for (int site = 0; site < model.sites(); site++) {
      if (offsets[site] > Integer.MAX_VALUE / 2) {
        throw new RefusalException("The sites of this model have too many values to list.");
      }
      offsets[site + 1] = offsets[site] + model.states(site);
    }
    return offsets;
  }
}
