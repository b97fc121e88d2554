package org.partita.elimination.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Factor;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.tables.NegativeExp;

class BucketEliminationTest {
  private static final double SEARCH = 1e6;

  private static Elimination prepare(Model model, double beta) {
    return new TableEliminator().prepare(model, beta);
  }

  private static void assertHolds(Elimination.Value value, double truth, double span) {
    // The sum over all states has a little rounding of its own.
    assertThat(value.lnZ()).isCloseTo(truth, within(value.error() + 1e-14 * span));
    assertThat(value.error()).isLessThan(1e-11 * (1 + span));
  }

  /**
   * A span of 690 gives tables from 1e-300 to 1e300, and the wider ones force the fallback to logs.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, 60, 690, 5000, 1e15})
  void equalsTheSumOverAllStates(double span) {
    for (int seed = 0; seed < 60; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 11, 22, span, seed % 3 * 0.05);
      Elimination elimination = prepare(model, 1);
      assertHolds(elimination.exactValue(SEARCH, Parallel.SERIAL), model.lnZ(1), span);
      assertHolds(elimination.exactValueAt(-0.5, SEARCH, Parallel.SERIAL), model.lnZ(-0.5), span);
      assertHolds(elimination.exactValueAt(0, SEARCH, Parallel.SERIAL), model.lnZ(0), 1);
    }
  }

  /** Two layers that are fully joined give tables of several pieces, on equal scopes. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 30, 400})
  void largeTablesGiveTheSameDigitsInAnyOrderOfPieces(double span) {
    int side = 16;
    Random random = new Random(3);
    List<Factor> factors =
        IntStream.range(0, side * side)
            .mapToObj(
                pair ->
                    new Factor(
                        new int[] {pair / side, side + pair % side},
                        random.doubles(4, -span, span).toArray()))
            .toList();
    double[] logs = new double[1 << side];
    for (int first = 0; first < logs.length; first++) {
      for (int other = 0; other < side; other++) {
        double[] energies = new double[2];
        for (int own = 0; own < side; own++) {
          for (int value = 0; value < 2; value++) {
            energies[value] +=
                factors.get(own * side + other).energies()[2 * (first >> own & 1) + value];
          }
        }
        logs[first] += LogMath.add(-energies[0], -energies[1]);
      }
    }
    Elimination elimination =
        prepare(
            new TinyNetwork(IntStream.generate(() -> 2).limit(2L * side).toArray(), factors), 1);
    Elimination.Value value = elimination.exactValue(SEARCH, Parallel.SERIAL);
    assertThat(value.lnZ()).isCloseTo(LogMath.sum(logs), within(1e-11 * span));
    assertThat(
            elimination.exactValue(
                SEARCH,
                (count, piece) ->
                    IntStream.range(0, count).parallel().forEach(i -> piece.accept(count - 1 - i))))
        .isEqualTo(value);
  }

  @Test
  void anEntryThatWouldUnderflowStillCountsWhenItIsTheOnlyOneLeft() {
    double never = Double.POSITIVE_INFINITY;
    List<Factor> factors = new ArrayList<>();
    for (int[] pair : new int[][] {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}) {
      // Equal values are best by far, but four variables of which three differ must use all three
      // values.
      factors.add(
          new Factor(
              pair,
              IntStream.range(0, 9)
                  .mapToDouble(entry -> entry / 3 != entry % 3 ? 600 : pair[0] > 0 ? never : 0)
                  .toArray()));
    }
    assertThat(
            prepare(new TinyNetwork(new int[] {3, 3, 3, 3}, factors), 1)
                .exactValue(SEARCH, Parallel.SERIAL)
                .lnZ())
        .isCloseTo(Math.log(18) - 5 * 600, within(1e-9));
  }

  @Test
  void theSearchFindsTheWidthOfAShuffledGrid() {
    int side = 12;
    List<Integer> names = new ArrayList<>(IntStream.range(0, side * side).boxed().toList());
    Collections.shuffle(names, new Random(1));
    List<Factor> factors = new ArrayList<>();
    for (int v = 0; v < side * side; v++) {
      for (int next : new int[] {v % side + 1 < side ? v + 1 : side * side, v + side}) {
        if (next < side * side) {
          factors.add(
              new Factor(new int[] {names.get(v), names.get(next)}, new double[] {0, 1, 2, 0.5}));
        }
      }
    }
    assertThat(
            prepare(
                    new TinyNetwork(
                        IntStream.generate(() -> 2).limit((long) side * side).toArray(), factors),
                    1)
                .exactSize(SEARCH)
                .width())
        .isEqualTo(side);
  }

  @Test
  void theFastExponentialIsWithinFourRoundings() {
    new Random(1)
        .doubles(100_000, -64, 0)
        .forEach(
            x ->
                assertThat(NegativeExp.of(x) / StrictMath.exp(x))
                    .isBetween(1 - 6 * Rounding.UNIT, 1 + 6 * Rounding.UNIT));
    assertThat(NegativeExp.of(0)).isEqualTo(1);
  }
}
