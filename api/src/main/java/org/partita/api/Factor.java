package org.partita.api;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * One term of a Hamiltonian: a table of energies over a few distinct sites, the last of which
 * varies fastest. Positive infinity forbids an assignment. The arrays are shared: never change
 * them.
 */
public record Factor(int[] scope, double[] energies) implements Serializable {
  /** The entry that a state of the whole model selects. */
  public double energy(Model model, int[] state) {
    int index = 0;
    for (int site : scope) {
      index = index * model.states(site) + state[site];
    }
    return energies[index];
  }

  /** How far the table's index moves when the site at a position of the scope grows by one. */
  public int stride(Model model, int position) {
    int stride = 1;
    for (int later = position + 1; later < scope.length; later++) {
      stride *= model.states(scope[later]);
    }
    return stride;
  }

  /** The least and greatest finite entries, or 0 to 0 if there are none. */
  public Interval range() {
    DoubleSummaryStatistics finite =
        Arrays.stream(energies).filter(Double::isFinite).summaryStatistics();
    return finite.getCount() == 0
        ? new Interval(0, 0)
        : new Interval(finite.getMin(), finite.getMax());
  }
}
