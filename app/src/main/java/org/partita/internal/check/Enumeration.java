package org.partita.internal.check;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.Model;
import org.partita.api.Spectrum;
import org.partita.api.internal.LogMath;

/** Every allowed state of a tiny model, with its exact probability at one beta. */
final class Enumeration {
  private final Model model;
  private final int[][] states;
  private final double[] energies;
  private final double[] probabilities;
  private final double[] cumulative;

  Enumeration(Model model, double beta) {
    this.model = model;
    int size = IntStream.range(0, model.sites()).map(model::states).reduce(1, Math::multiplyExact);
    this.states = IntStream.range(0, size).mapToObj(this::decode).toArray(int[][]::new);
    this.energies = Arrays.stream(states).mapToDouble(model::energy).toArray();
    double[] logs =
        IntStream.range(0, size)
            .mapToDouble(
                i ->
                    Double.isInfinite(energies[i])
                        ? LogMath.ZERO
                        : -beta * energies[i]
                            + (model instanceof Spectrum spectrum ? spectrum.logCount(i) : 0))
            .toArray();
    double lnZ = LogMath.sum(logs);
    this.probabilities = Arrays.stream(logs).map(log -> Math.exp(log - lnZ)).toArray();
    this.cumulative = probabilities.clone();
    Arrays.parallelPrefix(cumulative, Double::sum);
  }

  private int[] decode(int index) {
    int[] state = new int[model.sites()];
    int rest = index;
    for (int site = state.length - 1; site >= 0; site--) {
      state[site] = rest % model.states(site);
      rest /= model.states(site);
    }
    return state;
  }

  int size() {
    return states.length;
  }

  int indexOf(int[] state) {
    int index = 0;
    for (int site = 0; site < model.sites(); site++) {
      index = index * model.states(site) + Objects.checkIndex(state[site], model.states(site));
    }
    return index;
  }

  /** The first state with an energy, for an oracle that shows nothing more. */
  int indexOfEnergy(double energy) {
    for (int index = 0; index < energies.length; index++) {
      if (hasEnergy(index, energy)) {
        return index;
      }
    }
    throw new IllegalStateException("no state has the energy " + energy);
  }

  boolean hasEnergy(int index, double energy) {
    return Math.abs(energies[index] - energy) < 1e-9;
  }

  double probability(int index) {
    return probabilities[index];
  }

  int[] draw(UniformRandomProvider random) {
    int found =
        Arrays.binarySearch(
            cumulative, (1 - random.nextDouble()) * cumulative[cumulative.length - 1]);
    return states[found >= 0 ? found : -found - 1];
  }

  /**
   * The events on which a sample is tested: each energy as a ceiling and, if states are known, each
   * state.
   */
  List<IntPredicate> events(boolean statesKnown) {
    Stream<IntPredicate> levels =
        Arrays.stream(energies)
            .filter(Double::isFinite)
            .distinct()
            .mapToObj(level -> index -> energies[index] < level + 1e-9);
    Stream<IntPredicate> singles =
        IntStream.range(0, statesKnown ? size() : 0).mapToObj(state -> index -> index == state);
    return Stream.concat(levels, singles).toList();
  }
}
