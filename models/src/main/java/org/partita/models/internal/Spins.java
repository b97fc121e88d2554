package org.partita.models.internal;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.partita.api.Anchor;
import org.partita.api.BadInputException;
import org.partita.api.Description;
import org.partita.api.EnergyRange;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.SpinSystem;
import org.partita.api.internal.UnionFind;
import org.partita.models.internal.io.GraphInput;
import org.partita.models.internal.io.Labels;
import org.partita.models.internal.io.Limits;

/** The one implementation of {@link SpinSystem}. */
public final class Spins implements SpinSystem, Serializable {
  private static final long serialVersionUID = 1;

  private final Description description;
  private final Graph graph;
  private final int states;
  private final double[] fields;
  private final double offset;
  private final Labels labels;
  private final double defaultBeta;
  private final EnergyRange range;

  /** {@code defaultBeta} is NaN if the user must name a beta. */
  Spins(
      Description description,
      Graph graph,
      int states,
      double[] fields,
      double offset,
      Labels labels,
      double defaultBeta) {
    if (states < 1 || states > Limits.STATES) {
      throw new BadInputException("A site needs from 1 to " + Limits.STATES + " states.");
    }
    this.description = description;
    this.graph = graph;
    this.states = states;
    this.fields = fields;
    this.offset = offset;
    this.labels = labels;
    this.defaultBeta = defaultBeta;
    this.range = SpinBounds.range(this);
  }

  public static SpinSystem colorings(GraphInput input, int colors) {
    Graph graph = input.graph();
    Description description =
        input.describe(
            "colorings", graph.vertices(), "H = sum [x_i = x_j], x_i in 0.." + (colors - 1));
    return new Spins(
        description,
        graph.mapWeights(w -> -1),
        colors,
        new double[graph.vertices()],
        graph.edges(),
        input.labels(),
        Double.POSITIVE_INFINITY);
  }

  @Override
  public Description description() {
    return description;
  }

  @Override
  public Graph graph() {
    return graph;
  }

  @Override
  public int states() {
    return states;
  }

  @Override
  public double field(int site) {
    return fields[site];
  }

  @Override
  public double offset() {
    return offset;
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
  public Interval meanEnergy(double beta) {
    return SpinBounds.mean(this, beta);
  }

  @Override
  public double logStates() {
    return sites() * Math.log(states);
  }

  @Override
  public OptionalDouble defaultBeta() {
    return Double.isNaN(defaultBeta) ? OptionalDouble.empty() : OptionalDouble.of(defaultBeta);
  }

  @Override
  public List<Anchor> anchors() {
    if (range.width() == 0 || hasField() || !isFerromagnetic(new Interval(1, 1))) {
      return List.of(Anchor.uniform(this));
    }
    // The ground states of a ferromagnet give each connected component one value.
    UnionFind components = new UnionFind(sites());
    for (int e = 0; e < graph.edges(); e++) {
      if (graph.weight(e) > 0) {
        components.join(graph.from(e), graph.to(e));
      }
    }
    long count = IntStream.range(0, sites()).filter(v -> components.root(v) == v).count();
    return List.of(
        Anchor.uniform(this),
        new Anchor(
            Double.POSITIVE_INFINITY,
            count * Math.log(states),
            (state, random) -> components.paint(state, states, random)));
  }
}
