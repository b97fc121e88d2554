package org.partita.elimination.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.Factor;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Computation;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.EnergyMoments;
import org.partita.api.internal.elimination.ExactMarginals;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.TableEliminator;
import org.partita.elimination.internal.TinyNetwork;

class MarginalsAndMomentsTest {
  private static final double SEARCH = 1e6;

  /** Passes every allowed state to a consumer, with its probability. */
  private static void enumerate(TinyNetwork model, double beta, ObjDoubleConsumer<int[]> consumer) {
    double lnZ = model.lnZ(beta);
    int[] state = new int[model.sites()];
    for (int site = 0; site >= 0; ) {
      double energy = model.energy(state);
      if (Double.isFinite(energy)) {
        consumer.accept(state, Math.exp(-beta * energy - lnZ));
      }
      for (site = state.length - 1; site >= 0 && ++state[site] == model.states(site); site--) {
        state[site] = 0;
      }
    }
  }

  /** The wider spans force the fallback to logs, and the small heap forces recomputation. */
  @ParameterizedTest
  @CsvSource({"1, 1e9", "1, 0", "60, 0", "690, 1e9", "5000, 0"})
  void marginalsEqualThoseOfAllStates(double span, double mostBytes) {
    int impossible = 0;
    for (int seed = 0; seed < 60; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 10, 8 + seed % 14, span, seed % 3 * 0.08);
      ExactMarginals found =
          new TableEliminator().prepare(model, 1).marginals(SEARCH, mostBytes).run(Parallel.SERIAL);
      assertThat(found.isImpossible()).isEqualTo(model.lnZ(1) == LogMath.ZERO);
      if (found.isImpossible()) {
        impossible++;
        continue;
      }
      int[] offsets = ExactMarginals.offsets(model);
      double[] truth = new double[offsets[model.sites()]];
      enumerate(
          model,
          1,
          (state, chance) ->
              IntStream.range(0, state.length)
                  .forEach(site -> truth[offsets[site] + state[site]] += chance));
      // The sum over all states has a little rounding of its own.
      assertThat(found.probabilities())
          .containsExactly(truth, within(found.error() + 1e-14 * (10 + span)));
      assertThat(found.error()).isLessThan(1e-10 * (1 + span));
    }
    assertThat(impossible).isBetween(1, 40);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 0", "1, -0.7", "900, 1"})
  void momentsEqualThoseOfAllStates(double span, double beta) {
    for (int seed = 0; seed < 40; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 10, 8 + seed % 14, span, seed % 2 * 0.05);
      EnergyMoments found =
          new TableEliminator().prepare(model, 1).moments(beta, SEARCH).run(Parallel.SERIAL);
      double[] moments = new double[2];
      enumerate(model, beta, (state, chance) -> moments[0] += chance * model.energy(state));
      enumerate(
          model,
          beta,
          (state, chance) -> moments[1] += chance * Math.pow(model.energy(state) - moments[0], 2));
      assertThat(found.sum().lnZ()).isCloseTo(model.lnZ(beta), within(1e-11 * span));
      assertThat(found.mean()).isCloseTo(moments[0], within(1e-11 * span * span));
      assertThat(found.variance()).isCloseTo(moments[1], within(1e-11 * span * span));
    }
  }

  @Test
  void aSmallHeapCostsMoreWorkAndChangesNoMarginal() {
    int width = 16;
    int length = 5;
    Random random = new Random(1);
    List<Factor> factors = new ArrayList<>();
    for (int site = 1; site < width * length; site++) {
      for (int earlier : new int[] {site - 1, site - width, site - width + 1, site - 7}) {
        if (earlier >= 0) {
          factors.add(new Factor(new int[] {earlier, site}, random.doubles(4, -1, 1).toArray()));
        }
      }
    }
    int[] sizes = new int[width * length];
    Arrays.fill(sizes, 2);
    Elimination elimination = new TableEliminator().prepare(new TinyNetwork(sizes, factors), 1);
    Computation<ExactMarginals> roomy = elimination.marginals(SEARCH, 1e9);
    Computation<ExactMarginals> tight = elimination.marginals(SEARCH, roomy.size().bytes() / 3);
    assertThat(tight.size().bytes()).isLessThanOrEqualTo(roomy.size().bytes() / 3);
    Parallel backwards =
        (count, piece) -> IntStream.range(0, count).forEach(i -> piece.accept(count - 1 - i));
    assertThat(tight.run(backwards).probabilities())
        .containsExactly(roomy.run(Parallel.SERIAL).probabilities());
  }
}
