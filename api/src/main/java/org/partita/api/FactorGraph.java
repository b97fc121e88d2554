package org.partita.api;

import java.util.List;

/** A model whose energy is a sum of tables. */
public interface FactorGraph extends Model {
  List<Factor> factors();

  @Override
  default double energy(int[] state) {
    double energy = 0;
    for (Factor factor : factors()) {
      energy += factor.energy(this, state);
    }
    return energy;
  }

  @Override
  default EnergyRange energyRange() {
    List<Interval> ranges = factors().stream().map(Factor::range).toList();
    return EnergyRange.of(
        ranges.stream().mapToDouble(Interval::low).sum(),
        ranges.stream().mapToDouble(Interval::high).sum());
  }
}
