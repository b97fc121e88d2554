package org.partita;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Estimate;
import org.partita.api.Factor;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.models.Models;

/** A zero in a table forbids its states at every beta, however small. */
class ZerosAtExtremeBetasTest {
  private static final double FORBIDDEN = Double.POSITIVE_INFINITY;
  private static final Model CLAUSE = pair(FORBIDDEN, 0, 0, 0);

  private static Model pair(double... energies) {
    return Models.network(new int[] {2, 2}, List.of(new Factor(new int[] {0, 1}, energies)));
  }

  private static double enumerated(Model pair, double beta) {
    return LogMath.sum(
        IntStream.range(0, 4)
            .mapToDouble(state -> pair.energy(new int[] {state / 2, state % 2}))
            .filter(Double::isFinite)
            .map(energy -> -beta * energy)
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.MIN_VALUE, 1e-308, 2e-307, 1e-100, 0, -1e-308, -2, 1e300})
  void aFormulaHasOneCountAtEveryBeta(double beta) {
    assertThat(Runs.of("").model(CLAUSE).beta(beta).answer().count())
        .contains(BigInteger.valueOf(3));
  }

  /** Fewer than 40 intervals are random, so a false alarm has a chance below 4e-5. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "exact", "bracket", "mini-bucket", "paired-product", "tpa"})
  void everyMethodIsRightOrRefuses(String method) {
    Partita run = Runs.of("epsilon=0.25 confidence=0.999999").method(method);
    for (Model model : List.of(CLAUSE, pair(0.5, FORBIDDEN, FORBIDDEN, -1))) {
      for (double beta : new double[] {Double.MIN_VALUE, 1e-308, 1e-306, -1e-308}) {
        try {
          Estimate estimate = run.model(model).beta(beta).estimate();
          assertThat(enumerated(model, beta))
              .isBetween(estimate.lnZLow() - 1e-12, estimate.lnZHigh() + 1e-12);
        } catch (RefusalException refusal) {
          assertThat(method).isIn("paired-product", "tpa");
        }
      }
    }
  }

  /** A false alarm has a chance of 1e-6 for each band. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-308, 1e-100, 1e-14})
  void aTinyRowDoesNotSpoilItsBand(double tiny) {
    Partita run = Runs.of("method=bracket confidence=0.999999").model(CLAUSE).betas(tiny, 1, 2);
    for (Answer row : run.answer().band()) {
      assertThat(row.estimate().converged()).isTrue();
      assertThat(row.estimate().guarantee()).isLessThanOrEqualTo(Guarantee.PROVEN);
      assertThat(Math.log(3)).isBetween(row.provenLow() - 1e-12, row.provenHigh() + 1e-12);
    }
  }

  @Test
  void aTinyBetaStillFindsThatNothingIsAllowed() {
    Model contradiction =
        Models.network(
            new int[] {2},
            List.of(
                new Factor(new int[] {0}, new double[] {0, FORBIDDEN}),
                new Factor(new int[] {0}, new double[] {FORBIDDEN, 0})));
    assertThat(Runs.of("").model(contradiction).beta(1e-308).answer().count())
        .contains(BigInteger.ZERO);
  }
}
