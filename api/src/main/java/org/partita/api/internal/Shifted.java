package org.partita.api.internal;

import org.partita.api.Model;

/**
 * A model with its large constants taken off. The original's energies are {@code energyOffset}
 * greater, and its ln Z is greater by {@code logScale - beta energyOffset}.
 */
public record Shifted(Model model, double energyOffset, double logScale) {
  private static final double LARGE = 1024;

  public static Shifted of(Model model) {
    return model instanceof BuiltInModel own ? own.shifted() : none(model);
  }

  public static Shifted none(Model model) {
    return new Shifted(model, 0, 0);
  }

  /** Whether a constant would cost three digits or more of the part that varies. */
  public static boolean costsDigits(double constant, double variation) {
    return Math.abs(constant) > LARGE * variation;
  }
}
