package org.partita.benchmarks.soak;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Lists every allowed state of a Hamiltonian, with its terms added without rounding. */
final class Enumeration {
  private final int[] states;
  private final List<Function<int[], BigDecimal>> terms = new ArrayList<>();
  private final List<Predicate<int[]>> forbidden = new ArrayList<>();

  /** Site {@code i} takes {@code states[i]} values. */
  Enumeration(int[] states) {
    this.states = states.clone();
  }

  Enumeration(int sites, int statesOfEach) {
    this(IntStream.range(0, sites).map(site -> statesOfEach).toArray());
  }

  void add(Function<int[], BigDecimal> term) {
    terms.add(term);
  }

  /** Adds a weight times a whole number that depends on the state. */
  void add(double weight, ToIntFunction<int[]> multiple) {
    BigDecimal exact = new BigDecimal(weight);
    add(state -> exact.multiply(BigDecimal.valueOf(multiple.applyAsInt(state))));
  }

  void forbid(Predicate<int[]> condition) {
    forbidden.add(condition);
  }

  List<Level> levels() {
    List<Level> levels = new ArrayList<>();
    int[] state = new int[states.length];
    do {
      if (forbidden.stream().noneMatch(condition -> condition.test(state))) {
        BigDecimal energy =
            terms.stream().map(term -> term.apply(state)).reduce(BigDecimal.ZERO, BigDecimal::add);
        levels.add(new Level(energy, BigDecimal.ZERO));
      }
    } while (advance(state));
    return levels;
  }

  private boolean advance(int[] state) {
    for (int site = 0; site < state.length; site++) {
      if (++state[site] < states[site]) {
        return true;
      }
      state[site] = 0;
    }
    return false;
  }
}
