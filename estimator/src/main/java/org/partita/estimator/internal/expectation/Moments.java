package org.partita.estimator.internal.expectation;

import java.util.ArrayList;
import java.util.List;
import org.partita.api.EnergyRange;
import org.partita.api.FactorGraph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.SpinSystem;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.Extremes;
import org.partita.api.internal.Rounding;

/**
 * The moments from which the observables of a model follow.
 *
 * @param kinds the moments that the model has, in the order of their indices
 * @param energies the energies that matter; any other counts as the nearer end
 */
record Moments(List<Moments.Kind> kinds, Interval energies, int sites, double error, double nanos)
    implements Quantities {
  private static final double NANOS_PER_TERM = 3;

  /** The states beyond the energies that matter move no mean by more than exp(-MARGIN). */
  private static final double MARGIN = 45;

  /** The energy is measured within those that matter, and m is the order parameter. */
  enum Kind {
    ENERGY,
    ENERGY_2,
    SIGNED_M,
    ABS_M,
    M_2,
    M_4,
    OVERLAP_2,
    OVERLAP_4
  }

  static Moments of(Model model, double beta) {
    List<Kind> kinds = new ArrayList<>(List.of(Kind.ENERGY, Kind.ENERGY_2));
    if (model instanceof SpinSystem spins && spins.states() > 1 && spins.sites() > 0) {
      if (spins.states() == 2 && spins.hasField()) {
        kinds.add(Kind.SIGNED_M);
      }
      kinds.addAll(List.of(Kind.ABS_M, Kind.M_2, Kind.M_4));
      if (!spins.isFerromagnetic(new Interval(1, 1))
          && !spins.isFerromagnetic(new Interval(-1, -1))) {
        kinds.addAll(List.of(Kind.OVERLAP_2, Kind.OVERLAP_4));
      }
    }
    Rounding rounding = Rounding.of(model);
    double inEnergy = rounding.inEnergy(1) + 8 * rounding.once(1) + rounding.inputError();
    Interval energies = energiesThatMatter(model, beta, inEnergy);
    double width = energies.width();
    return new Moments(
        List.copyOf(kinds),
        energies,
        Math.max(1, model.sites()),
        16 * Rounding.UNIT + (width == 0 ? 0 : 2 * inEnergy / width),
        energyNanos(model) + NANOS_PER_TERM * model.sites());
  }

  /**
   * The samples needed grow with the energy's range, so it is cut. All the states whose energy is d
   * worse than that of a known one have probability at most {@code exp(logStates - |beta| d)}.
   */
  private static Interval energiesThatMatter(Model model, double beta, double inEnergy) {
    EnergyRange range = model.energyRange();
    double extreme = Extremes.extreme(model, beta);
    if (Double.isInfinite(beta)) {
      return new Interval(extreme, extreme);
    }
    double known =
        (beta > 0 ? range.floorAttained() : range.ceilingAttained())
            ? extreme
            : model instanceof BuiltInModel own ? own.greedyEnergy(beta) : Double.POSITIVE_INFINITY;
    double margin = MARGIN + 2 * Math.log1p(Math.abs(beta) * range.width());
    // In a narrower range, rounding would be a notable share of every energy.
    double worse =
        (model.logStates() + margin) / Math.abs(beta) + inEnergy / Rounding.NOTABLE * 100;
    return Double.isInfinite(known + worse)
        ? new Interval(range.floor(), range.ceiling())
        : Interval.between(
            extreme,
            Math.max(range.floor(), Math.min(range.ceiling(), known + Math.signum(beta) * worse)));
  }

  /** The width of the energies that matter, for each site. */
  double energySpan() {
    return energies.width() / sites;
  }

  /** The counted nanoseconds of working out a state's energy. */
  static double energyNanos(Model model) {
    double terms =
        model instanceof FactorGraph network
            ? network.factors().stream().mapToDouble(factor -> 2.0 + factor.scope().length).sum()
            : model.description().edges();
    return NANOS_PER_TERM * (terms + model.sites());
  }

  boolean has(Kind kind) {
    return kinds.contains(kind);
  }

  int indexOf(Kind kind) {
    return kinds.indexOf(kind);
  }

  @Override
  public int size() {
    return kinds.size();
  }

  @Override
  public double span(int quantity) {
    return switch (kinds.get(quantity)) {
      case ENERGY, ENERGY_2 -> energySpan();
      case SIGNED_M -> 2;
      default -> 1;
    };
  }

  @Override
  public boolean isRequired(int quantity) {
    return kinds.get(quantity) != Kind.ENERGY_2;
  }

  @Override
  public int replicas() {
    return has(Kind.OVERLAP_2) ? 2 : 1;
  }

  @Override
  public boolean areCombined() {
    return true;
  }

  @Override
  public Measure on(Model model) {
    int states = has(Kind.ABS_M) ? model.states(0) : 0;
    return (replicas, totals) -> {
      double overlap = replicas.length == 2 ? overlap(replicas[0], replicas[1], states) : 0;
      for (int[] state : replicas) {
        double energy =
            energies.width() == 0
                ? 0
                : Math.max(
                    0, Math.min(1, (model.energy(state) - energies.low()) / energies.width()));
        double m = states == 0 ? 0 : orderParameter(state, states);
        for (int k = 0; k < totals.length; k++) {
          totals[k] += value(kinds.get(k), energy, m, overlap) / replicas.length;
        }
      }
    };
  }

  private static double value(Kind kind, double energy, double m, double overlap) {
    return switch (kind) {
      case ENERGY -> energy;
      case ENERGY_2 -> energy * energy;
      case SIGNED_M -> (1 + m) / 2;
      case ABS_M -> Math.abs(m);
      case M_2 -> m * m;
      case M_4 -> (m * m) * (m * m);
      case OVERLAP_2 -> overlap * overlap;
      case OVERLAP_4 -> (overlap * overlap) * (overlap * overlap);
    };
  }

  /** The mean spin for two states. For more, the excess share of the commonest value. */
  private static double orderParameter(int[] state, int states) {
    int count = 0;
    if (states == 2) {
      for (int value : state) {
        count += value;
      }
    } else {
      int[] counts = new int[states];
      for (int value : state) {
        count = Math.max(count, ++counts[value]);
      }
    }
    return excess(count, state.length, states);
  }

  private static double overlap(int[] one, int[] other, int states) {
    int equal = 0;
    for (int site = 0; site < one.length; site++) {
      equal += one[site] == other[site] ? 1 : 0;
    }
    return excess(equal, one.length, states);
  }

  /** A share of the sites, on a scale that has 0 at {@code 1 / states} and 1 at all of them. */
  private static double excess(int count, int sites, int states) {
    return ((double) states * count - sites) / ((states - 1.0) * sites);
  }
}
