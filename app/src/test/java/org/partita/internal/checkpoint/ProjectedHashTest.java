package org.partita.internal.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.partita.api.Factor;
import org.partita.api.Model;
import org.partita.models.internal.hamiltonian.Labels;
import org.partita.models.internal.hamiltonian.ProjectedModel;

class ProjectedHashTest {
  private static Model showing(int sites, double energy) {
    return ProjectedModel.ofLogarithms(
        sites,
        3,
        List.of(new Factor(new int[] {1, 2}, new double[] {0, 0, 0, energy})),
        Labels.counting(1),
        "",
        List.of());
  }

  @Test
  void theHashHoldsTheShownSitesAndTheHiddenTables() {
    List<Model> models =
        List.of(showing(1, 0), showing(2, 0), showing(1, Double.POSITIVE_INFINITY));
    assertThat(models.stream().map(model -> ModelHash.rounded(model, 8))).doesNotHaveDuplicates();
    assertThat(models.stream().map(model -> ModelSketch.of(model).shape())).doesNotHaveDuplicates();
  }
}
