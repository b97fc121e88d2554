package org.partita.models.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.partita.api.Anchor;
import org.partita.api.Description;
import org.partita.api.EnergyRange;
import org.partita.api.Interval;
import org.partita.api.Spectrum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Numbers;

/** The one implementation of {@link Spectrum}, with its levels in order of increasing energy. */
public final class Levels implements Spectrum, Serializable {
  private static final long serialVersionUID = 1;

  private final double[] energies;
  private final double[] logCounts;
  private final Description description;
  private final EnergyRange range;
  private final double defaultBeta;

  /**
   * {@code levels} maps each energy to its finite log count; {@code defaultBeta} is NaN if there is
   * none.
   */
  public Levels(SortedMap<Double, Double> levels, String source, double defaultBeta) {
    this.energies = levels.keySet().stream().mapToDouble(energy -> energy).toArray();
    this.logCounts = levels.values().stream().mapToDouble(log -> log).toArray();
    this.defaultBeta = defaultBeta;
    int last = energies.length - 1;
    this.description =
        new Description(
            "spectrum",
            1,
            0,
            "H = the energy of a level",
            source + ": " + Numbers.count(last + 1, "level", "levels"),
            List.of());
    double gap =
        last == 0 ? 0 : Math.min(energies[1] - energies[0], energies[last] - energies[last - 1]);
    // A count below 1 is not a whole state.
    this.range =
        new EnergyRange(energies[0], energies[last], gap, logCounts[0] >= 0, logCounts[last] >= 0);
  }

  /**
   * The family behind the lower bound of Kolmogorov's paper: {@code Z = exp(-beta) prod (2^(1-k) +
   * exp(-beta / m))} over {@code k = 1 .. n}, whose natural target is {@code beta = m (n - 1) ln
   * 2}.
   */
  public static Levels lowerBoundFamily(int n, int m) {
    double[] coefficients = new double[n + 1];
    Arrays.fill(coefficients, 1, n + 1, LogMath.ZERO);
    for (int k = 1; k <= n; k++) {
      for (int j = k; j >= 0; j--) {
        coefficients[j] =
            LogMath.add(
                coefficients[j] + (1 - k) * Math.log(2),
                j == 0 ? LogMath.ZERO : coefficients[j - 1]);
      }
    }
    TreeMap<Double, Double> levels = new TreeMap<>();
    for (int j = 0; j <= n; j++) {
      levels.put(1 + (double) j / m, coefficients[j]);
    }
    return new Levels(levels, "lower-bound:" + n + "," + m, m * (n - 1.0) * Math.log(2));
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public int states(int site) {
    return energies.length;
  }

  @Override
  public double levelEnergy(int level) {
    return energies[level];
  }

  @Override
  public double logCount(int level) {
    return logCounts[level];
  }

  @Override
  public EnergyRange energyRange() {
    return range;
  }

  @Override
  public double logStates() {
    return LogMath.sum(logCounts);
  }

  @Override
  public String siteName(int site) {
    return "level";
  }

  @Override
  public OptionalDouble defaultBeta() {
    return Double.isNaN(defaultBeta) ? OptionalDouble.empty() : OptionalDouble.of(defaultBeta);
  }

  @Override
  public List<Anchor> anchors() {
    double total = logStates();
    Anchor hot =
        new Anchor(
            0,
            total,
            (state, random) -> {
              double rest = random.nextDouble();
              int level = 0;
              while (level < energies.length - 1
                  && (rest -= Math.exp(logCounts[level] - total)) >= 0) {
                level++;
              }
              state[0] = level;
            });
    return List.of(
        hot, new Anchor(Double.POSITIVE_INFINITY, logCounts[0], (state, random) -> state[0] = 0));
  }

  /**
   * Only the mean at 0 is used: the rest would hand the estimators the answer that they are run to
   * find.
   */
  @Override
  public Interval meanEnergy(double beta) {
    double total = logStates();
    double atZero =
        IntStream.range(0, energies.length)
            .mapToDouble(level -> energies[level] * Math.exp(logCounts[level] - total))
            .sum();
    return Interval.between(atZero, beta >= 0 ? range.floor() : range.ceiling());
  }
}
