package org.partita.api;

import java.io.Serializable;

/**
 * Proven limits on the energy of every allowed state.
 *
 * @param gap no energy lies strictly between {@code floor} and {@code floor + gap}, nor between
 *     {@code ceiling - gap} and {@code ceiling}; 0 claims nothing
 * @param floorAttained whether a state of energy {@code floor} is known to exist
 * @param ceilingAttained whether a state of energy {@code ceiling} is known to exist
 */
public record EnergyRange(
    double floor, double ceiling, double gap, boolean floorAttained, boolean ceilingAttained)
    implements Serializable {
  public EnergyRange {
    if (!(Double.isFinite(ceiling - floor) && floor <= ceiling && gap >= 0)) {
      throw new BadInputException(
          "Energies from "
              + floor
              + " to "
              + ceiling
              + " are not a finite range. Scale the weights down.");
    }
  }

  /** A range that claims nothing but its two ends. */
  public static EnergyRange of(double floor, double ceiling) {
    return new EnergyRange(floor, ceiling, 0, false, false);
  }

  public double width() {
    return ceiling - floor;
  }
}
