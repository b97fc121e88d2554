package org.partita.models.internal.hamiltonian;

import java.util.Arrays;
import java.util.List;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.api.internal.ExactSum;

/** The ways people write a spin Hamiltonian, each converted to the form of {@link SpinSystem}. */
public enum Convention {
  DISAGREEMENT("sum w [x_i != x_j]", " + sum h [x_i = 1]", 1, 0, 1, 0),
  PHYSICS_ISING("-sum J s_i s_j", " - sum h s_i", 2, -1, -2, 1),
  PHYSICS_POTTS("-sum J [x_i = x_j]", " - sum h [x_i = 1]", 1, -1, -1, 0),
  ANNEALER("sum J s_i s_j", " + sum h s_i", -2, 1, 2, -1),
  QUBO("sum J x_i x_j", " + sum h x_i", -0.5, 0, 1, 0);

  private final String couplingTerm;
  private final String fieldTerm;
  private final double weightScale;
  private final double weightOffset;
  private final double fieldScale;
  private final double fieldOffset;

  Convention(
      String couplingTerm,
      String fieldTerm,
      double weightScale,
      double weightOffset,
      double fieldScale,
      double fieldOffset) {
    this.couplingTerm = couplingTerm;
    this.fieldTerm = fieldTerm;
    this.weightScale = weightScale;
    this.weightOffset = weightOffset;
    this.fieldScale = fieldScale;
    this.fieldOffset = fieldOffset;
  }

  /**
   * The model whose couplings and fields, read in this convention, are those of the input plus a
   * uniform field.
   */
  public SpinSystem model(String name, GraphInput input, int states, double uniformField) {
    Graph graph = input.graph();
    double[] given = Arrays.stream(input.fields()).map(h -> h + uniformField).toArray();
    double[] fields = Arrays.stream(given).map(h -> h * fieldScale + 0.0).toArray();
    double error =
        uniformField == 0
            ? 0
            : Arrays.stream(input.fields())
                .map(h -> 2 * ExactSum.of(h, uniformField).distanceTo(h + uniformField))
                .sum();
    error += 3 * input.roundingError();
    double offset = fieldOffset * Arrays.stream(given).sum() + input.offset();
    ExactSum exactOffset = ExactSum.of(Arrays.stream(given).map(h -> fieldOffset * h));
    exactOffset.add(input.offset());
    for (int e = 0; weightOffset != 0 && e < graph.edges(); e++) {
      offset += weightOffset * graph.weight(e);
      exactOffset.add(weightOffset * graph.weight(e));
    }
    for (int v = 0; this == QUBO && v < fields.length; v++) {
      // x y = (x + y - [x != y]) / 2
      Coefficient field = new Coefficient();
      field.add(fields[v]);
      for (int i = 0; i < graph.degree(v); i++) {
        field.add(graph.weight(graph.edge(v, i)) / 2);
      }
      fields[v] = field.value();
      error += field.error();
    }
    boolean hasSpins = couplingTerm.contains("s_i");
    String formula =
        "H = "
            + couplingTerm
            + (Arrays.stream(given).anyMatch(h -> h != 0) ? fieldTerm : "")
            + (input.offset() == 0 ? "" : " + offset")
            + (hasSpins ? ", s_i = -1 or +1" : ", x_i in 0.." + (states - 1));
    return new SpinModel(
        input.describe(name, graph.vertices(), formula),
        SpinTerms.of(
            weightScale == 1 ? graph : graph.mapWeights(w -> w * weightScale),
            states,
            fields,
            exactOffset.orPlain(offset) + 0.0,
            exactOffset,
            error),
        hasSpins ? input.labels().withValueNames(List.of("-1", "1")) : input.labels(),
        Double.NaN);
  }
}
