package org.partita.elimination.internal.minibucket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.elimination.internal.TinyNetwork;
import org.partita.elimination.internal.order.BucketTree;
import org.partita.elimination.internal.tables.LeafElimination;
import org.partita.elimination.internal.tables.LogNetwork;
import org.partita.elimination.internal.tables.ModelTables;
import org.partita.elimination.internal.tables.SupportPruning;

/**
 * Every draw that a tiny network allows, with the probability that it really has. Nothing here is
 * random.
 */
class WeightedMiniBucketsTest {
  /** Walks through the tree of all choices, one path for each call of the experiment. */
  private static final class EveryPath implements Chance {
    private final List<int[]> path = new ArrayList<>();
    private int depth;
    private double logProbability;

    @Override
    public int pick(long[] cumulative, int count) {
      int[] possible =
          IntStream.range(0, count)
              .filter(i -> cumulative[i] > (i == 0 ? 0 : cumulative[i - 1]))
              .toArray();
      if (depth == path.size()) {
        path.add(new int[] {0, possible.length});
      }
      int chosen = possible[path.get(depth++)[0]];
      logProbability +=
          Math.log(
              (double) (cumulative[chosen] - (chosen == 0 ? 0 : cumulative[chosen - 1]))
                  / (double) cumulative[count - 1]);
      return chosen;
    }

    /** Passes each path's result to a consumer, with the log of its probability. */
    void walk(DoubleSupplier experiment, BiConsumer<Double, Double> consumer) {
      do {
        depth = 0;
        logProbability = 0;
        double result = experiment.getAsDouble();
        consumer.accept(result, logProbability);
        while (!path.isEmpty() && ++path.get(path.size() - 1)[0] == path.get(path.size() - 1)[1]) {
          path.remove(path.size() - 1);
        }
      } while (!path.isEmpty());
    }
  }

  private static WeightedMiniBuckets split(TinyNetwork model, int rounds) {
    SupportPruning pruned = SupportPruning.of(ModelTables.of(model, 1));
    return split(model, pruned, new LeafElimination(pruned.network(), List.of()), rounds);
  }

  private static WeightedMiniBuckets split(
      TinyNetwork model, SupportPruning pruned, LeafElimination reduced, int rounds) {
    LogNetwork network = reduced.network();
    int[] order = IntStream.range(0, model.sites()).filter(v -> network.states()[v] > 1).toArray();
    LogNetwork ordered = network.inOrder(order);
    return new WeightedMiniBuckets(
        ordered,
        BucketTree.of(ordered.states(), ordered.scopes(), 2),
        rounds,
        () -> new StateCompletion(model.sites(), order, reduced, pruned.values(), List.of()));
  }

  private record Moments(double logMean, double logLargest) {}

  private static Moments enumerate(
      WeightedMiniBuckets tables, ToDoubleFunction<ImportanceDraws> experiment) {
    EveryPath chance = new EveryPath();
    ImportanceDraws draws = tables.drawer(chance);
    DoubleStream.Builder terms = DoubleStream.builder();
    DoubleSummaryStatistics weights = new DoubleSummaryStatistics();
    chance.walk(
        () -> experiment.applyAsDouble(draws),
        (logWeight, logProbability) -> {
          terms.add(logWeight + logProbability);
          weights.accept(logWeight);
        });
    return new Moments(tables.logBound() + LogMath.sum(terms.build().toArray()), weights.getMax());
  }

  /** A span of 690 gives tables from 1e-300 to 1e300. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 20, 690})
  void everyDrawIsBelowTheBoundAndTheirMeanIsZ(double span) {
    int splitNetworks = 0;
    for (int seed = 0; seed < 80; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 7, 10, span, seed % 3 * 0.08);
      WeightedMiniBuckets tables = split(model, seed % 2 * 6);
      assertThat(tables.allowance()).isLessThan(1e-10 * (10 + span));
      assertThat(tables.logBound() + tables.allowance()).isGreaterThanOrEqualTo(model.lnZ(1));
      splitNetworks += tables.isExact() ? 0 : 1;
      for (double floor :
          tables.logBound() == LogMath.ZERO ? new double[0] : new double[] {0, 0.02, 1}) {
        Moments moments = enumerate(tables, draws -> draws.draw(floor));
        assertThat(moments.logLargest).isLessThanOrEqualTo(tables.allowance());
        assertThat(moments.logMean).isCloseTo(model.lnZ(1), within(tables.allowance()));
      }
    }
    assertThat(splitNetworks).isGreaterThan(50);
  }

  @ParameterizedTest
  @CsvSource({"2, 2", "690, 2", "6, 3"})
  void aResampledPopulationHasMeanZ(double span, int size) {
    int splitNetworks = 0;
    for (int seed = 0; seed < 30; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 5, 7, span, seed % 2 * 0.1);
      WeightedMiniBuckets tables = split(model, seed % 3);
      if (!tables.isExact()) {
        splitNetworks++;
        assertThat(enumerate(tables, draws -> draws.population(size)).logMean)
            .isCloseTo(model.lnZ(1), within(tables.allowance()));
      }
    }
    assertThat(splitNetworks).isGreaterThan(10);
  }

  /** With the floor at 1 every weight is 0 or 1, so an accepted draw has the Gibbs law. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.05, 1})
  void eachStateGetsItsOwnWeightOnAverageThoughLeavesWereSummedOut(double floor) {
    int withLeavesAndSplits = 0;
    for (int seed = 0; seed < 60; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 7, 9, 2, seed % 2 * 0.1);
      SupportPruning pruned = SupportPruning.of(ModelTables.of(model, 1));
      LeafElimination reduced = LeafElimination.of(pruned.network());
      WeightedMiniBuckets tables = split(model, pruned, reduced, 2);
      if (tables.logBound() == LogMath.ZERO) {
        continue;
      }
      withLeavesAndSplits += !tables.isExact() && !reduced.removed().isEmpty() ? 1 : 0;
      EveryPath chance = new EveryPath();
      MiniBucketBound.StateDrawer draws = tables.stateDrawer(chance);
      Map<List<Integer>, Double> means = new HashMap<>();
      int[] state = new int[model.sites()];
      chance.walk(
          () -> draws.draw(floor, state),
          (logWeight, logProbability) -> {
            assertThat(logWeight).isLessThanOrEqualTo(draws.allowance());
            if (logWeight != LogMath.ZERO) {
              means.merge(
                  Arrays.stream(state).boxed().toList(),
                  Math.exp(logWeight + logProbability),
                  Double::sum);
            }
          });
      assertThat(means.values().stream().mapToDouble(mean -> mean).sum())
          .isCloseTo(Math.exp(model.lnZ(1) - tables.logBound()), within(1e-12));
      means.forEach(
          (drawn, mean) ->
              assertThat(mean)
                  .isCloseTo(
                      Math.exp(
                          -model.energy(drawn.stream().mapToInt(value -> value).toArray())
                              - tables.logBound()),
                      within(1e-12)));
    }
    assertThat(withLeavesAndSplits).isGreaterThan(5);
  }

  @Test
  void tighteningLowersTheBoundAndNeverRaisesIt() {
    double gain = 0;
    for (int seed = 0; seed < 40; seed++) {
      TinyNetwork model = TinyNetwork.random(seed, 9, 16, 4, 0);
      assertThat(split(model, 6).logBound()).isLessThanOrEqualTo(split(model, 0).logBound());
      gain += split(model, 0).logBound() - split(model, 6).logBound();
    }
    assertThat(gain / 40).isGreaterThan(1);
  }
}
