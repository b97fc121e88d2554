package org.partita.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * A Hamiltonian on sites with finitely many states, defining {@code Z(beta) = sum exp(-beta H)}.
 *
 * <p>Four methods make a model that Glauber and Metropolis can sample. Implement a structure such
 * as {@link SpinSystem} or {@link FactorGraph} as well to reach fast kernels and mixing bounds.
 * Models are immutable and shared between threads; one that runs on a cluster is serializable.
 */
public interface Model {
  Description description();

  /** How many values a site takes; they are numbered from 0. */
  int states(int site);

  /**
   * H of a state, or positive infinity if a constraint forbids it. A model that forbids states must
   * either supply a {@link #relaxation}, or allow the all-zero state and override {@link #anchors}.
   */
  double energy(int[] state);

  EnergyRange energyRange();

  default int sites() {
    return description().sites();
  }

  /** The name of a site in sample files. */
  default String siteName(int site) {
    return Integer.toString(site);
  }

  /** The beta that a user who names none most likely wants. */
  default OptionalDouble defaultBeta() {
    return OptionalDouble.empty();
  }

  /** A proven upper bound on ln Z(0). */
  default double logStates() {
    return IntStream.range(0, sites()).mapToDouble(site -> Math.log(states(site))).sum();
  }

  /** Where ln Z is known, the most natural place first. Never empty. */
  default List<Anchor> anchors() {
    return List.of(Anchor.uniform(this));
  }

  /**
   * Proven limits on the mean energy at a finite beta. Tighter limits make the paired product
   * cheaper.
   */
  default Interval meanEnergy(double beta) {
    return new Interval(energyRange().floor(), energyRange().ceiling());
  }

  /** The model to sample instead, if this one has constraints that no anchor satisfies. */
  default Optional<Relaxation> relaxation(double beta) {
    return Optional.empty();
  }
}
