package org.partita.estimator.internal.expectation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.partita.api.Model;
import org.partita.api.internal.elimination.ExactMarginals;

/**
 * Whether each of the first sites has each of its values. Value 0 of a site with two values is left
 * out, since its probability follows from the other's.
 */
record ValueIndicators(int sites, int size) implements Quantities {
  private static final double NANOS_PER_INDICATOR = 1.5;

  static ValueIndicators of(Model model, int sites) {
    return new ValueIndicators(sites, starts(model, sites)[sites]);
  }

  /** The index of each site's first indicator, and then the number of them all. */
  static int[] starts(Model model, int sites) {
    int[] starts = Arrays.copyOf(ExactMarginals.offsets(model), sites + 1);
    for (int site = 0, omitted = 0; site < sites; site++) {
      omitted += firstValue(model, site);
      starts[site + 1] -= omitted;
    }
    return starts;
  }

  /** The least value of a site that has an indicator. */
  static int firstValue(Model model, int site) {
    return model.states(site) == 2 ? 1 : 0;
  }

  @Override
  public double span(int quantity) {
    return 1;
  }

  @Override
  public double error() {
    return 0;
  }

  @Override
  public double nanos() {
    return NANOS_PER_INDICATOR * size;
  }

  @Override
  public Measure on(Model model) {
    int[] starts = starts(model, sites);
    int[] firstValues = IntStream.range(0, sites).map(site -> firstValue(model, site)).toArray();
    return (replicas, totals) -> {
      int[] state = replicas[0];
      for (int site = 0; site < sites; site++) {
        if (firstValues[site] == 1) {
          totals[starts[site]] += state[site];
        } else {
          totals[starts[site] + state[site]]++;
        }
      }
    };
  }
}
