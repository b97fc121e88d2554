package org.partita.estimator.internal.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Guarantee;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.confidence.Weights;

/**
 * What every source of weights must do. A source's own test extends this, and names its factory and
 * a run.
 *
 * <p>Each mean is tested at five standard errors, so with its few dozen means a correct source
 * fails about once in 50,000 seeds.
 */
public abstract class WeightSourceContract {
  private static final int ROUNDS = 5;
  private static final double STANDARD_ERRORS = 5;

  /** Each mean is measured to about this relative error, or on the most tasks below. */
  private static final double PRECISION = 0.004;

  private static final int LEAST_WEIGHTS = 400;
  private static final int MOST_TASKS = 2000;

  protected abstract WeightSource.Factory factory();

  protected abstract TinyRun run();

  protected SourceSetup setup() {
    return run().setup();
  }

  protected final SourceDriver driver() {
    return new SourceDriver(factory(), setup());
  }

  @Test
  final void everyClaimAboutZIsTrue() {
    assertThat(falseClaims(0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.04, 0.04})
  final void aPlantedBiasIsCaught(double bias) {
    assertThat(falseClaims(bias)).isNotEmpty();
  }

  @Test
  final void proposingChangesNothing() {
    SourceDriver asked = driver();
    SourceDriver leftAlone = driver();
    for (int round = 0; round < ROUNDS; round++) {
      Optional<RoundRequest> first = asked.propose();
      assertSame(asked.step(), first);
      assertSame(leftAlone.step(), first);
    }
  }

  @Test
  final void aResumedSourcePlansAsOneThatNeverStopped() {
    SourceDriver unbroken = driver();
    for (int round = 0; round < ROUNDS; round++) {
      unbroken.step();
      SourceDriver resumed = driver();
      unbroken.history().forEach(resumed::merge);
      assertSame(resumed.propose(), unbroken.propose());
    }
  }

  @Test
  final void aTaskCanTravelToAnotherMachine() throws IOException, ClassNotFoundException {
    SourceDriver driver = driver();
    IntStream.range(0, ROUNDS).forEach(round -> driver.step());
    for (SourceDriver.Done done : driver.history()) {
      Object task = driver.source().task(done.plan(), 1);
      assertThat(travelled(task)).usingRecursiveComparison().isEqualTo(task);
    }
  }

  private static Object travelled(Object value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  private static void assertSame(Optional<RoundRequest> actual, Optional<RoundRequest> expected) {
    Function<RoundRequest, List<Object>> content =
        request -> List.of(request.plans(), request.size(), request.isPilot(), request.prospect());
    assertThat(actual.map(content).orElse(List.of()))
        .usingRecursiveComparison()
        .isEqualTo(expected.map(content).orElse(List.of()));
  }

  /**
   * Tests the fixed ends of the first rounds, and the bets of the first and last of their tasks
   * that have any. A bias multiplies Z, as a fault in every weight would.
   */
  private List<String> falseClaims(double bias) {
    SourceDriver driver = driver();
    for (int round = 0; round < ROUNDS; round++) {
      driver.step();
    }
    List<String> faults = new ArrayList<>();
    for (SourceDriver.Done done : driver.history()) {
      double lnZ = run().lnZ(done.plan().targets().get(0).row()) + bias;
      done.evidence().fixed().stream()
          .map(FixedEnds::ends)
          .filter(ends -> !(ends.low() <= lnZ + 1e-12 && lnZ - 1e-12 <= ends.high()))
          .forEach(ends -> faults.add(ends + " misses " + lnZ));
    }
    Map<List<Bet.Kind>, List<TaskPlan>> byKinds =
        driver.history().stream()
            .map(SourceDriver.Done::plan)
            .filter(plan -> !plan.targets().get(0).bets().isEmpty())
            .collect(
                Collectors.groupingBy(
                    plan -> plan.targets().get(0).bets().stream().map(Bet::kind).toList()));
    byKinds.values().stream()
        .flatMap(plans -> Stream.of(plans.get(0), plans.get(plans.size() - 1)))
        .forEach(plan -> faults.addAll(falseMeans(driver, plan, bias)));
    return faults;
  }

  private List<String> falseMeans(SourceDriver driver, TaskPlan plan, double bias) {
    List<Claim> claims =
        plan.targets().stream()
            .flatMap(
                target ->
                    target.bets().stream()
                        .map(bet -> new Claim(bet, run().lnZ(target.row()) + bias)))
            .toList();
    for (int task = 0; task < MOST_TASKS && !claims.stream().allMatch(Claim::isMeasured); task++) {
      List<Weights> weights = driver.run(plan, 1000 + task).weights();
      IntStream.range(0, claims.size()).forEach(i -> claims.get(i).add(weights.get(i)));
    }
    return claims.stream().filter(Claim::isFalse).map(Claim::toString).toList();
  }

  /** The weights of one bet, scaled so that their mean should be 1. */
  private static final class Claim {
    private final Bet bet;
    private final double lnZ;
    private double count;
    private double sum;
    private double squares;
    private boolean exceedsBound;

    Claim(Bet bet, double lnZ) {
      this.bet = bet;
      this.lnZ = lnZ;
    }

    void add(Weights weights) {
      double scale = bet.kind() == Bet.Kind.RECIPROCAL ? -lnZ : lnZ;
      count += (double) weights.size();
      sum += Math.exp(weights.logSum(1) - scale);
      squares += Math.exp(weights.logSum(2) - 2 * scale);
      exceedsBound |=
          bet.kind() == Bet.Kind.BOUNDED
              && Arrays.stream(weights.logs()).anyMatch(log -> log > bet.logBound());
    }

    private double error() {
      return Math.sqrt(Math.max(0, squares / count - Math.pow(sum / count, 2)) / count);
    }

    boolean isMeasured() {
      return count >= LEAST_WEIGHTS && error() < PRECISION;
    }

    boolean isFalse() {
      double excess = (sum / count - 1) * (bet.kind() == Bet.Kind.BOUNDED ? -1 : 1);
      return bet.basis() != Guarantee.UNPROVEN
          && (exceedsBound || excess > STANDARD_ERRORS * error() + bet.allowance() + 1e-9);
    }

    @Override
    public String toString() {
      return bet + " has the mean " + sum / count + " +- " + error();
    }
  }
}
