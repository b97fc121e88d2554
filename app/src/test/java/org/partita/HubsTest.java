package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Estimate;
import org.partita.api.Factor;
import org.partita.api.Graph;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.models.Models;

/** Thin graphs with hubs are summed exactly, however their vertices are numbered. */
class HubsTest {
  private static final int RIM = 20_000;

  /** Some hubs, each joined to every vertex of a rim that has some edges of a cycle. */
  private static Graph graph(int hubs, int rimEdges) {
    List<int[]> edges = new ArrayList<>();
    IntStream.range(0, rimEdges).forEach(v -> edges.add(new int[] {v, (v + 1) % RIM}));
    IntStream.range(0, hubs * RIM).forEach(i -> edges.add(new int[] {i % RIM, RIM + i / RIM}));
    List<Integer> names = new ArrayList<>(IntStream.range(0, RIM + hubs).boxed().toList());
    Collections.shuffle(names, new Random(1));
    Collections.shuffle(edges, new Random(2));
    return Graph.of(
        RIM + hubs,
        edges.stream().mapToInt(edge -> names.get(edge[0])).toArray(),
        edges.stream().mapToInt(edge -> names.get(edge[1])).toArray());
  }

  private static void assertExact(Model model, double beta, double lnZ) {
    Estimate found = Runs.of("").model(model).beta(beta).answer().estimate();
    assertThat(found.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(found.lnZ()).isCloseTo(lnZ, withinPercentage(1e-7));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void spinsOnACompleteBipartiteGraph(int hubs) {
    double[] logs =
        IntStream.rangeClosed(0, hubs)
            .mapToDouble(
                set ->
                    CombinatoricsUtils.binomialCoefficientLog(hubs, set)
                        + RIM * LogMath.add(-0.5 * set, -0.5 * (hubs - set)))
            .toArray();
    assertExact(Models.ising(graph(hubs, 0)), 0.5, LogMath.sum(logs));
  }

  /** With the hub empty, the rim has Fibonacci(n + 2) independent sets; the one other is lost. */
  @Test
  void independentSetsOfAPathWithAHub() {
    double golden = (1 + Math.sqrt(5)) / 2;
    assertExact(
        Models.independentSets(graph(1, RIM - 1)),
        1e-13,
        (RIM + 2) * Math.log(golden) - Math.log(5) / 2);
  }

  /** The hub is free, or takes one of n spokes and leaves a path. */
  @Test
  void matchingsOfAWheel() {
    double golden = (1 + Math.sqrt(5)) / 2;
    Model wheel = Models.matchings(graph(1, RIM));
    assertThat(Runs.of("").model(wheel).beta(1e-13).exact().lnZ())
        .isCloseTo(RIM * Math.log(golden) + Math.log1p(RIM / Math.sqrt(5)), withinPercentage(1e-7));
  }

  /** Each leaf sums to a table on two of three hubs, and wants to agree with both. */
  @Test
  void aNetworkWhoseHubsShareManyTables() {
    List<Factor> factors =
        IntStream.range(0, 2 * RIM)
            .mapToObj(
                leaf ->
                    new Factor(
                        new int[] {0, 1 + leaf / RIM, 3 + leaf},
                        new double[] {0, 2, 1, 1, 1, 1, 2, 0}))
            .toList();
    double eachHub = LogMath.add(RIM * LogMath.add(0, -2), RIM * (Math.log(2) - 1));
    assertExact(
        Models.network(IntStream.generate(() -> 2).limit(3 + 2 * RIM).toArray(), factors),
        1,
        Math.log(2) + 2 * eachHub);
  }
}
