package org.partita.estimator.internal.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.partita.api.Chains;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.Oracle;
import org.partita.estimator.internal.Fixture;

class ChainOracleTest {
  @Test
  void aChainRunsForItsBoundAtEveryBeta() {
    Map<Double, Integer> sweepsAt = new ConcurrentHashMap<>();
    Chains chains =
        mock(
            Chains.class,
            call -> {
              if (call.getMethod().getName().equals("sweep")) {
                Arrays.stream(call.<double[]>getArgument(0))
                    .forEach(beta -> sweepsAt.merge(beta, call.<Integer>getArgument(1), Math::min));
              }
              return null;
            });
    Kernel kernel = mock(Kernel.class);
    when(kernel.newChains(any())).thenReturn(chains);
    Oracle oracle =
        new ChainOracle(
            Fixture.FREE_SITES,
            kernel,
            (betas, distance) -> 100 * betas.high(),
            new Interval(0, 5));
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    oracle.draw(
        new Oracle.Request(random.doubles(64 * 50, 0, 5).sorted().toArray(), 1e-6, 1000, false),
        random);
    assertThat(sweepsAt)
        .hasSize(64 * 50)
        .allSatisfy(
            (beta, sweeps) -> assertThat((double) sweeps).isBetween(100 * beta, 100 * beta + 70));
  }
}
