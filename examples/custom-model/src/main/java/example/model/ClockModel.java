package example.model;

import org.jspecify.annotations.NullMarked;
import org.partita.Partita;
import org.partita.api.Description;
import org.partita.api.EnergyRange;
import org.partita.api.Estimate;
import org.partita.api.Model;

/**
 * Hands on a ring, each pointing at one of six hours, that like to point as their neighbours do.
 */
@NullMarked
public record ClockModel(int hands) implements Model {
  private static final int HOURS = 6;

  @Override
  public Description description() {
    return Description.of("clock", hands, "H = -sum cos(angle between neighbours)");
  }

  @Override
  public int states(int site) {
    return HOURS;
  }

  @Override
  public double energy(int[] state) {
    double energy = 0;
    for (int i = 0; i < hands; i++) {
      energy -= Math.cos(2 * Math.PI * (state[i] - state[(i + 1) % hands]) / HOURS);
    }
    return energy;
  }

  @Override
  public EnergyRange energyRange() {
    return EnergyRange.of(-hands, hands);
  }

  public static void main(String[] args) {
    Partita run = Partita.create().model(new ClockModel(7)).beta(1.2).seed(1);
    Estimate estimate = run.estimate();
    double exact = run.exact().lnZ();
    System.out.printf(
        "ln Z in [%.3f, %.3f] (%s); exact %.3f, inside: %b%n",
        estimate.lnZLow(),
        estimate.lnZHigh(),
        estimate.guarantee().label(),
        exact,
        estimate.contains(exact));
  }
}
