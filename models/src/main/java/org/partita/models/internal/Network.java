package org.partita.models.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.partita.api.Anchor;
import org.partita.api.BadInputException;
import org.partita.api.Description;
import org.partita.api.EnergyRange;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.Relaxation;
import org.partita.api.SpinSystem;
import org.partita.api.internal.LogMath;
import org.partita.models.internal.io.Labels;
import org.partita.models.internal.io.Limits;

/**
 * A Markov network: each table holds minus the logs of the file's entries, so zeros are infinite.
 */
public final class Network implements FactorGraph, Serializable {
  private static final long serialVersionUID = 1;
  private static final String HAMILTONIAN = "H = -sum ln f(x) over the tables f";

  private final Description description;
  private final int[] states;
  private final List<Factor> factors;
  private final Labels labels;
  private final EnergyRange range;

  private Network(Description description, int[] states, List<Factor> factors, Labels labels) {
    this.description = description;
    this.states = states;
    this.factors = List.copyOf(factors);
    this.labels = labels;
    this.range = FactorGraph.super.energyRange();
  }

  /** A network from a user's own arrays, which are checked and copied. */
  public static Model checked(int[] states, List<Factor> factors) {
    if (Arrays.stream(states).anyMatch(count -> count < 1 || count > Limits.STATES)) {
      throw new BadInputException("A site needs from 1 to " + Limits.STATES + " states.");
    }
    for (int f = 0; f < factors.size(); f++) {
      int[] scope = factors.get(f).scope();
      double[] energies = factors.get(f).energies();
      if (Arrays.stream(scope).filter(site -> site >= 0 && site < states.length).distinct().count()
              != scope.length
          || Arrays.stream(scope).mapToDouble(site -> states[site]).reduce(1, (a, b) -> a * b)
              != energies.length
          || !Arrays.stream(energies).allMatch(energy -> energy > Double.NEGATIVE_INFINITY)) {
        throw new BadInputException(
            "Factor "
                + f
                + " needs distinct known sites, and for each of their assignments an energy that is a number or +infinity.");
      }
    }
    List<Factor> copies =
        factors.stream()
            .map(factor -> new Factor(factor.scope().clone(), factor.energies().clone()))
            .toList();
    return of(states.clone(), copies, Labels.counting(0), "", List.of());
  }

  /**
   * The network in its most specific structure: a spin system if it is binary, pairwise and free of
   * zeros.
   */
  public static Model of(
      int[] states, List<Factor> factors, Labels labels, String source, List<String> warnings) {
    return new Network(
            new Description("markov-network", states.length, 0, HAMILTONIAN, source, warnings),
            states,
            factors,
            labels)
        .specialised();
  }

  private Model specialised() {
    boolean pairwise =
        Arrays.stream(states).allMatch(count -> count == 2)
            && factors.stream().allMatch(factor -> factor.scope().length <= 2);
    return pairwise && !hasZeros() ? asSpins() : this;
  }

  private SpinSystem asSpins() {
    double offset = 0;
    double[] fields = new double[states.length];
    Map<Long, Double> couplings = new TreeMap<>();
    for (Factor factor : factors) {
      int[] scope = factor.scope();
      double[] table = factor.energies();
      offset += table[0];
      if (scope.length == 1) {
        fields[scope[0]] += table[1] - table[0];
      } else if (scope.length == 2) {
        double weight = (table[1] + table[2] - table[0] - table[3]) / 2;
        fields[scope[0]] += table[2] - table[0] - weight;
        fields[scope[1]] += table[1] - table[0] - weight;
        couplings.merge(
            (long) Math.min(scope[0], scope[1]) << 32 | Math.max(scope[0], scope[1]),
            weight,
            Double::sum);
      }
    }
    Graph graph =
        Graph.of(
            states.length,
            couplings.keySet().stream().mapToInt(pair -> (int) (pair >> 32)).toArray(),
            couplings.keySet().stream().mapToInt(Long::intValue).toArray(),
            couplings.values().stream().mapToDouble(weight -> weight).toArray());
    return new Spins(description, graph, 2, fields, offset, labels, 1);
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public int states(int site) {
    return states[site];
  }

  @Override
  public List<Factor> factors() {
    return factors;
  }

  @Override
  public EnergyRange energyRange() {
    return range;
  }

  @Override
  public String siteName(int site) {
    return labels.of(site);
  }

  @Override
  public OptionalDouble defaultBeta() {
    return OptionalDouble.of(1);
  }

  @Override
  public List<Anchor> anchors() {
    Anchor uniform = Anchor.uniform(this);
    return List.of(hasEmptyTable() ? new Anchor(0, LogMath.ZERO, uniform.draw()) : uniform);
  }

  @Override
  public Interval meanEnergy(double beta) {
    if (hasZeros()) {
      return FactorGraph.super.meanEnergy(beta);
    }
    double atZero =
        factors.stream()
            .mapToDouble(factor -> Arrays.stream(factor.energies()).average().orElseThrow())
            .sum();
    return Interval.between(atZero, beta >= 0 ? range.floor() : range.ceiling());
  }

  /**
   * Each zero becomes so small that all the states that meet one weigh less than {@code
   * exp(-MARGIN)} times any other.
   */
  @Override
  public Optional<Relaxation> relaxation(double beta) {
    if (!hasZeros() || hasEmptyTable()) {
      return Optional.empty();
    }
    if (!(beta > 0 && Double.isFinite(beta))) {
      throw new RefusalException(
          "A network with zeros can be sampled only at a finite beta above 0. `partita exact` takes any finite beta.");
    }
    double penalty = range.width() + (logStates() + Relaxation.MARGIN) / beta;
    List<Factor> softened =
        factors.stream()
            .map(
                factor -> {
                  double forbidden = factor.range().high() + penalty;
                  return new Factor(
                      factor.scope(),
                      Arrays.stream(factor.energies())
                          .map(energy -> Math.min(energy, forbidden))
                          .toArray());
                })
            .toList();
    return Optional.of(
        new Relaxation(
            new Network(description, states, softened, labels).specialised(),
            -beta * range.ceiling()));
  }

  private boolean hasZeros() {
    return factors.stream()
        .anyMatch(factor -> Arrays.stream(factor.energies()).anyMatch(Double::isInfinite));
  }

  private boolean hasEmptyTable() {
    return factors.stream()
        .anyMatch(factor -> Arrays.stream(factor.energies()).allMatch(Double::isInfinite));
  }
}
