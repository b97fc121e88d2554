package org.partita.elimination.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.Factor;
import org.partita.api.internal.elimination.Elimination;

class ManySumsTest {
  private static final RepeatedSums.Limits LIMITS = new RepeatedSums.Limits(1e6, 1e6, 1e7);

  @ParameterizedTest
  @CsvSource({"1, 0, 1", "1, 0.15, 1", "1, 0.15, 0", "300, 0.05, -2", "1e6, 0, 1"})
  void bothSumsMatchEnumerationWithinTheirRounding(double span, double zeros, double beta) {
    RepeatedSums repeated = new RepeatedSums(LIMITS);
    for (int seed = 0; seed < 40; seed++) {
      TinyNetwork network = TinyNetwork.random(seed, 8, 9, span, zeros);
      Random random = new Random(seed);
      int[] values =
          Arrays.stream(network.sizes())
              .map(size -> random.nextBoolean() ? random.nextInt(size) : -1)
              .toArray();
      TinyNetwork held = holding(network, values);
      double truth = held.lnZ(beta);
      assertNear(ClampedSums.of(network, beta, LIMITS).orElseThrow().sum(values).value(), truth);
      assertNear(repeated.sum(held, beta).orElseThrow().value(), truth);
    }
  }

  @Test
  void modelsOfOneShapeShareAPlan() {
    RepeatedSums sums = new RepeatedSums(LIMITS);
    TinyNetwork network = TinyNetwork.random(1, 9, 20, 1, 0);
    List.of(0.5, 1.0, 2.0)
        .forEach(
            beta -> assertNear(sums.sum(network, beta).orElseThrow().value(), network.lnZ(beta)));
    assertThat(sums.plans()).isEqualTo(1);
  }

  @Test
  void aSumBeyondTheLimitsIsDeclined() {
    TinyNetwork network = TinyNetwork.random(1, 9, 20, 1, 0);
    RepeatedSums.Limits tight = new RepeatedSums.Limits(1e6, 1e6, 8);
    assertThat(new RepeatedSums(tight).sum(network, 1)).isEmpty();
    assertThat(ClampedSums.of(network, 1, tight)).isEmpty();
  }

  private static void assertNear(Elimination.Value found, double truth) {
    assertThat(truth).isBetween(found.lnZ() - found.error(), found.lnZ() + found.error());
  }

  private static TinyNetwork holding(TinyNetwork network, int[] values) {
    List<Factor> factors = new ArrayList<>(network.factors());
    for (int site = 0; site < values.length; site++) {
      int held = values[site];
      factors.add(
          new Factor(
              new int[] {site},
              IntStream.range(0, network.states(site))
                  .mapToDouble(value -> held < 0 || value == held ? 0 : Double.POSITIVE_INFINITY)
                  .toArray()));
    }
    return new TinyNetwork(network.sizes(), factors);
  }
}
