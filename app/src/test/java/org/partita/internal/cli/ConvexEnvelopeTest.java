package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

class ConvexEnvelopeTest {
  @Test
  void aConvexFunctionThroughTheRowsStaysInside() {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    DoubleUnaryOperator lnZ = beta -> 30 * Math.log(Math.cosh(2 * beta));
    List<ConvexEnvelope.Corner> rows =
        random
            .doubles(12, -2, 2)
            .mapToObj(
                beta ->
                    new ConvexEnvelope.Corner(
                        beta,
                        lnZ.applyAsDouble(beta) - random.nextDouble(0.1),
                        lnZ.applyAsDouble(beta) + random.nextDouble(0.1)))
            .toList();
    List<List<ConvexEnvelope.Corner>> gaps = ConvexEnvelope.between(rows);

    assertThat(gaps).hasSize(11).anyMatch(gap -> gap.size() == 3);
    for (List<ConvexEnvelope.Corner> gap : gaps) {
      for (int i = 1; i < gap.size(); i++) {
        ConvexEnvelope.Corner a = gap.get(i - 1);
        ConvexEnvelope.Corner b = gap.get(i);
        assertThat(a.low()).isFinite();
        assertThat(lnZ.applyAsDouble((a.beta() + b.beta()) / 2))
            .isBetween((a.low() + b.low()) / 2, (a.high() + b.high()) / 2);
      }
    }
  }

  @Test
  void twoRowsProveNoLowerBoundBetweenThem() {
    assertThat(
            ConvexEnvelope.between(
                    List.of(new ConvexEnvelope.Corner(0, 1, 2), new ConvexEnvelope.Corner(1, 3, 4)))
                .get(0))
        .allMatch(corner -> corner.low() == Double.NEGATIVE_INFINITY);
  }
}
