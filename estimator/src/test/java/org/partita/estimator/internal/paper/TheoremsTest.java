package org.partita.estimator.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.TableEliminator;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.SampledModel;
import org.partita.models.Models;

class TheoremsTest {
  private static final double RHO = 75.0 / 76;

  /** The paper rounds its bounds up to three decimals. */
  @ParameterizedTest
  @CsvSource({
    "1, 9.903, 8.645",
    "2, 6.052, 5.384",
    "4, 4.000, 3.634",
    "8, 2.860, 2.653",
    "16, 2.197, 2.075",
    "32, 1.794, 1.720",
    "64, 1.539, 1.492",
    "128, 1.372, 1.342",
    "256, 1.260, 1.241",
    "512, 1.184, 1.170"
  })
  void reproducesThePapersTable(int d, double bound, double achievedAt) {
    assertThat(Theorems.tau(d, RHO)).isBetween(bound - 0.001, bound);
    assertThat(Theorems.bestTau(d, RHO)).isCloseTo(achievedAt, within(0.001));
  }

  @ParameterizedTest
  @CsvSource({"0.1, 128", "0.01, 2", "1, 1e9"})
  void thePapersExampleParametersSatisfyBothTheorems(double epsilon, double n) {
    double tildeSquared = Theorems.tildeSquared(epsilon);
    long r = (long) Math.ceil(2 / tildeSquared);
    double tau = Theorems.tau(64, RHO);
    assertThat(Theorems.leastM(tau, Math.log(n), 0.24, r, tildeSquared) / Math.log(n))
        .isBetween(3.4, 3.6);
    assertThat(
            Theorems.leastMWithZero(tau, n, Math.exp(-7), 0.24, r, tildeSquared)
                / (9 + Math.log(n)))
        .isBetween(3.4, 3.6);
  }

  @Test
  void tooFewReplicasAdmitNoM() {
    assertThat(Theorems.leastMWithZero(1.5, 10, 0.01, 0.24, 2, Theorems.tildeSquared(0.1)))
        .isInfinite();
  }

  @Test
  void theMedianFailsAsTheBinomialTailSays() {
    assertThat(Theorems.medianFailure(9, 0.255))
        .isCloseTo(1 - new BinomialDistribution(9, 0.255).cumulativeProbability(4), within(1e-12));
  }

  @Test
  void theBoundOnQHoldsAndIsClose() {
    for (Model model :
        List.of(
            Models.ising(Models.graph("torus:4x4")),
            Models.colorings(Models.graph("petersen"), 4),
            Models.matchings(Models.graph("grid:3x3")),
            Fixture.FREE_SITES)) {
      for (double beta : new double[] {-1.5, 0.4, 2}) {
        for (AnnealingRange span :
            new SampledModel(new Problem(model, true, beta, OptionalDouble.empty())).ranges(beta)) {
          ScaledEnergy frame = ScaledEnergy.best(model, span);
          DoubleUnaryOperator z =
              t -> exactLnZ(model, frame.sign() * t) + frame.sign() * t * frame.origin();
          double q = z.applyAsDouble(frame.start()) - z.applyAsDouble(frame.end());
          assertThat(frame.qBound()).isBetween(q, 3 * q + 8);
          assertThat(span.lnZ(beta, frame.logRatio(q)))
              .isCloseTo(exactLnZ(model, beta), within(1e-7));
        }
      }
    }
  }

  private static double exactLnZ(Model model, double beta) {
    return new TableEliminator().prepare(model, beta).exactValue(1e7, Parallel.SERIAL).lnZ();
  }
}
