package org.partita.models.internal.hamiltonian;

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
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Shifted;
import org.partita.api.internal.text.Numbers;

/** The one implementation of {@link Spectrum}, with its levels in order of increasing energy. */
public final class SpectrumModel implements Spectrum, BuiltInModel, Serializable {
  private static final long serialVersionUID = 1;

  /** Log counts beyond this lose digits that matter when beta times an energy is added. */
  private static final double LARGE_LOG_COUNT = 1e6;

  /** A line of a table. The natural log of its count is {@code logCount} times the table's unit. */
  public record Row(double energy, double logCount) implements Serializable {}

  private final List<Row> rows;
  private final double logUnit;
  private final String source;
  private final double[] energies;
  private final double[] logCounts;
  private final Description description;
  private final EnergyRange range;
  private final double defaultBeta;

  /**
   * Rows of equal energy add. The log counts are finite, and {@code defaultBeta} is NaN if there is
   * none.
   */
  public SpectrumModel(
      List<Row> rows, double logUnit, String source, double defaultBeta, List<String> warnings) {
    SortedMap<Double, Double> levels = new TreeMap<>();
    rows.forEach(row -> levels.merge(row.energy, row.logCount * logUnit, LogMath::add));
    this.rows = List.copyOf(rows);
    this.logUnit = logUnit;
    this.source = source;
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
            warnings);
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
  public static SpectrumModel lowerBoundFamily(int n, int m) {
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
    List<Row> rows =
        IntStream.rangeClosed(0, n)
            .mapToObj(j -> new Row(1 + (double) j / m, coefficients[j]))
            .toList();
    return new SpectrumModel(
        rows, 1, "lower-bound:" + n + "," + m, m * (n - 1.0) * Math.log(2), List.of());
  }

  @Override
  public double inputError() {
    return 0;
  }

  /** The constants come off the rows as they were read, before any of them are merged. */
  @Override
  public Shifted shifted() {
    double largest = rows.stream().mapToDouble(Row::logCount).max().orElseThrow();
    double scale = Math.abs(largest) > LARGE_LOG_COUNT ? largest : 0;
    double offset = Shifted.costsDigits(range.floor(), range.width()) ? range.floor() : 0;
    if (scale == 0 && offset == 0) {
      return Shifted.none(this);
    }
    List<Row> moved =
        rows.stream().map(row -> new Row(row.energy - offset, row.logCount - scale)).toList();
    return new Shifted(
        new SpectrumModel(moved, logUnit, source, defaultBeta, description.warnings()),
        offset,
        scale * logUnit);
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
