package org.partita.models.internal.hamiltonian;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.partita.api.Anchor;
import org.partita.api.Description;
import org.partita.api.EnergyRange;
import org.partita.api.Factor;
import org.partita.api.FactorGraph;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.Relaxation;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Projection;
import org.partita.api.internal.Shifted;
import org.partita.api.internal.Variable;

/** A formula of which only the shown variables are counted. All its sites have two states. */
public final class ProjectedModel
    implements Projection, BuiltInModel, Variable.Source, CountKind.Source, Serializable {
  private static final long serialVersionUID = 1;
  private static final String HAMILTONIAN =
      "H = -sum ln w(x) over the shown literals, if the hidden variables can satisfy the formula";

  private final Description description;
  private final NetworkModel whole;

  private ProjectedModel(Description description, NetworkModel whole) {
    this.description = description;
    this.whole = whole;
  }

  /** Shows the first {@code shown} of some sites. Tables on the others may only allow or forbid. */
  public static Model ofLogarithms(
      int shown,
      int sites,
      List<Factor> factors,
      Labels labels,
      String source,
      List<String> warnings) {
    int[] states = new int[sites];
    Arrays.fill(states, 2);
    NetworkModel whole = NetworkModel.asTables(states, factors, labels, source, warnings);
    return new ProjectedModel(
        new Description(whole.description().name(), shown, 0, HAMILTONIAN, source, warnings),
        whole);
  }

  @Override
  public FactorGraph whole() {
    return whole;
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public int states(int site) {
    return 2;
  }

  /** Takes a search, which may be long. */
  @Override
  public double energy(int[] state) {
    return new HiddenSearch(whole, Arrays.copyOf(state, sites())).succeeds()
        ? shownEnergy(state)
        : Double.POSITIVE_INFINITY;
  }

  /** Rounded only once, which is all that {@code Rounding} allows a model without tables. */
  @Override
  public double shownEnergy(int[] state) {
    int shown = sites();
    return ExactSum.of(
            whole.factors().stream()
                .filter(table -> Arrays.stream(table.scope()).allMatch(site -> site < shown))
                .mapToDouble(table -> table.energy(whole, state)))
        .value();
  }

  /** An allowed state has the energy of each of its completions, so their range serves. */
  @Override
  public EnergyRange energyRange() {
    return whole.energyRange();
  }

  @Override
  public double greedyEnergy(double beta) {
    int[] state = GreedyAssignment.of(whole);
    return Double.isFinite(whole.energy(state)) ? shownEnergy(state) : Double.POSITIVE_INFINITY;
  }

  @Override
  public double inputError() {
    return whole.inputError();
  }

  @Override
  public Shifted shifted() {
    return Shifted.none(this);
  }

  @Override
  public List<Anchor> anchors() {
    Anchor uniform = Anchor.uniform(this);
    return List.of(whole.hasEmptyTable() ? new Anchor(0, LogMath.ZERO, uniform.draw()) : uniform);
  }

  @Override
  public Optional<Relaxation> relaxation(double beta) {
    throw new RefusalException(
        "Chains cannot sample a projected formula, since it takes a search to tell whether a state is allowed.");
  }

  @Override
  public String siteName(int site) {
    return whole.siteName(site);
  }

  @Override
  public Optional<List<Variable>> variables() {
    return whole.variables();
  }

  @Override
  public Optional<CountKind> countKind() {
    return whole.countKind();
  }

  @Override
  public OptionalDouble defaultBeta() {
    return OptionalDouble.of(1);
  }
}
