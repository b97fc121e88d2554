package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Estimate;
import org.partita.api.Factor;
import org.partita.api.Guarantee;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.Progress;
import org.partita.api.RefusalException;
import org.partita.models.Models;

/** A run that is stopped before it has done anything still has ends that hold. */
class StoppedRunTest {
  private static final Listener STOPS_AT_ONCE =
      new Listener() {
        @Override
        public void onProgress(Progress progress) {}

        @Override
        public boolean wantsStop() {
          return true;
        }
      };

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model=ising graph=torus:4x4 beta=0.88",
            "model=ising graph=petersen beta=-2 field=0.3 convention=physics",
            "model=matchings graph=petersen beta=-1",
        "model=potts states=3 graph=cycle:5 beta=1 from-beta=2",
            "model=independent-sets graph=cycle:7 method=mini-bucket",
            "model=spectrum file=lower-bound:4,4 beta=1 method=bracket"
      })
  void bothEndsAreFiniteAndProven(String settings) {
    Estimate stopped = Runs.of(settings).listener(STOPS_AT_ONCE).estimate();

    assertThat(stopped.guarantee()).isEqualTo(Guarantee.PROVEN);
    assertThat(stopped.converged()).isFalse();
    assertThat(stopped.lnZHigh() - stopped.lnZLow()).isFinite();
    assertThat(Runs.of(settings).exact().lnZ()).isBetween(stopped.lnZLow(), stopped.lnZHigh());
  }

  @Test
  void aRatioThatMayHaveNoValueGetsNoEnd() {
    assertThatThrownBy(
            Runs.of("model=colorings states=3 graph=complete:4 from-beta=inf beta=1")
                    .listener(STOPS_AT_ONCE)
                ::estimate)
        .isInstanceOf(RefusalException.class);
  }

  @Test
  void constraintsLeaveNoLowerEnd() {
    Model constrained =
        Models.network(
            new int[] {2, 2},
            List.of(
                new Factor(
                    new int[] {0, 1},
                    new double[] {0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0.1})));

    assertThat(
            Stream.of(1, -1)
                .map(
                    beta ->
                        Runs.of("")
                            .model(constrained)
                            .beta(beta)
                            .listener(STOPS_AT_ONCE)
                            .estimate()
                            .lnZLow()))
        .containsOnly(Double.NEGATIVE_INFINITY);
  }
}
