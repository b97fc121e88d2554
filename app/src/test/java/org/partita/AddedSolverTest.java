package org.partita;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.multibindings.Multibinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Computation;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.EnergyMoments;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.api.internal.elimination.Parallel;
import org.partita.api.internal.elimination.SharedTables;
import org.partita.models.Models;

/** Toy exact solvers, each added with one binding, for a model that is too wide to eliminate. */
class AddedSolverTest {
  private static final int SITES = 40;
  private static final Model COMPLETE = Models.ising(Models.graph("complete:" + SITES));
  private static final double BETA = 0.02;
  private static final Elimination.Size FREE = new Elimination.Size(0, 0, 0);

  /** On a complete graph, only the number of set sites matters. */
  private static Elimination.Value sum(double beta) {
    double[] logs =
        IntStream.rangeClosed(0, SITES)
            .mapToDouble(
                k -> CombinatoricsUtils.binomialCoefficientLog(SITES, k) - beta * k * (SITES - k))
            .toArray();
    return new Elimination.Value(LogMath.sum(logs), 1e-12);
  }

  private record Toy(ExactJob job) implements ExactSolver {
    @Override
    public String name() {
      return "toy";
    }

    @Override
    public Optional<ExactJob> offer(SharedTables tables, double beta) {
      return Optional.of(job).filter(offered -> tables.original() == COMPLETE);
    }

    @Override
    public String evidence(int width) {
      return "A toy summed by symmetry.";
    }
  }

  private record KnownCost(double nanos, Elimination.Size setup) implements ExactJob.Priced {
    @Override
    public Elimination.Size price(double searchNanos) {
      return new Elimination.Size(nanos, 0, 0);
    }

    @Override
    public Elimination.Value sumAt(double beta, double searchNanos, Parallel parallel) {
      return sum(beta);
    }

    @Override
    public Optional<Computation<EnergyMoments>> moments(double beta, double searchNanos) {
      double step = 1e-5;
      double mean = (sum(beta - step).lnZ() - sum(beta + step).lnZ()) / (2 * step);
      double variance =
          (sum(beta - step).lnZ() - 2 * sum(beta).lnZ() + sum(beta + step).lnZ()) / (step * step);
      return Optional.of(
          new Computation<>() {
            @Override
            public Elimination.Size size() {
              return price(searchNanos);
            }

            @Override
            public EnergyMoments run(Parallel parallel) {
              return new EnergyMoments(sum(beta), mean, variance);
            }
          });
    }

    @Override
    public String shortfall(double searchNanos, Predicate<Elimination.Size> affordable) {
      return "The toy is too slow.";
    }
  }

  private record FailsAtFirst(List<Double> caps, Elimination.Size setup)
      implements ExactJob.Capped {
    @Override
    public Optional<Elimination.Value> sumWithin(double capNanos, Parallel parallel) {
      caps.add(capNanos);
      return capNanos < 2e8 ? Optional.empty() : Optional.of(sum(BETA));
    }
  }

  /** No sampling method reaches this accuracy soon. */
  private static Partita with(ExactJob job) {
    return Partita.create(
            binder ->
                Multibinder.newSetBinder(binder, ExactSolver.class)
                    .addBinding()
                    .toInstance(new Toy(job)))
        .model(COMPLETE)
        .beta(BETA)
        .epsilon(1e-5)
        .seed(1);
  }

  private static void assertByTheToy(Estimate estimate) {
    assertThat(estimate.guarantee()).isEqualTo(Guarantee.EXACT);
    assertThat(estimate.approach().evidence()).contains("toy");
    assertThat(estimate.lnZ()).isCloseTo(sum(BETA).lnZ(), within(1e-11));
  }

  @Test
  void aCheapSolverIsUsedAtOnce() {
    Estimate estimate = with(new KnownCost(1e3, FREE)).estimate();
    assertByTheToy(estimate);
    assertThat(estimate.cost().siteUpdates()).isZero();
    assertThat(estimate.trace().curve()).isNotEmpty();
  }

  @Test
  void aDearSolverCompetesInTheBracket() {
    Estimate estimate = with(new KnownCost(4e9, FREE)).answer().estimate();
    assertByTheToy(estimate);
    assertThat(estimate.approach().choice()).doesNotContain("is cheap");
  }

  @Test
  void aCappedSolverIsTriedUnderDoublingCapsAndNotAgainOnResuming(@TempDir Path folder) {
    List<Double> caps = new CopyOnWriteArrayList<>();
    Partita run = with(new FailsAtFirst(caps, FREE)).set("checkpoint", folder);
    assertByTheToy(run.answer().estimate());
    assertThat(caps.stream().distinct()).containsExactly(6e7, 1.2e8, 2.4e8);
    caps.clear();
    assertByTheToy(run.answer().estimate());
    assertThat(caps).isEmpty();
  }

  @Test
  void theExactMethodUsesACappedSolverToo() {
    Partita run = with(new FailsAtFirst(new CopyOnWriteArrayList<>(), FREE));
    assertByTheToy(run.method("exact").estimate());
  }

  @Test
  void aModelThatTheToyDeclinesIsEliminated() {
    Partita run = with(new KnownCost(1, FREE)).model(Models.ising(Models.graph("petersen")));
    assertThat(run.estimate().approach().evidence()).contains("Variable elimination");
  }
}
