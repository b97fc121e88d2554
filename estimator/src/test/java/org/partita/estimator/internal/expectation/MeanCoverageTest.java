package org.partita.estimator.internal.expectation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Eliminator;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.estimator.internal.Fixture;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.source.TinyRun;

/**
 * Whole runs at confidence 0.8 against enumeration. Correct code fails a test of the ends with
 * probability at most 0.001, and one of the standard errors with about that probability.
 */
@Tag("slow")
class MeanCoverageTest {
  private static final int RING = 10;
  private static final int SITES = 50;
  private static final double DELTA = 0.195;
  private static final double FALSE_ALARM_RATE = 1e-3;

  /**
   * {@code errors} has one site's error in each run, over its standard error, so they are
   * independent.
   */
  private record Tally(int runs, long misses, double[] errors) {
    double pValue() {
      return Fixture.coverage(misses, runs, 0.8);
    }

    double shareWithin(double stdErrors) {
      return Arrays.stream(errors).filter(error -> Math.abs(error) <= stdErrors).count()
          / (double) runs;
    }
  }

  private static Tally tally(
      int runs, Guarantee label, LongFunction<TinyMeans> cases, UnaryOperator<Eliminator> alter) {
    double[] errors = new double[runs];
    long misses =
        IntStream.range(0, runs)
            .parallel()
            .filter(
                seed -> {
                  TinyMeans tiny = cases.apply(seed);
                  MarginalResult result =
                      new Expectations(tiny.setup(alter, Set.of())).marginals(0.03);
                  assertThat(result.run().approach().guarantee()).isEqualTo(label);
                  assertThat(result.run().converged()).isTrue();
                  double[] truth = tiny.marginals();
                  IntFunction<MeanValue> found =
                      site -> result.marginals().get(site).probabilities().get(1);
                  errors[seed] = (found.apply(0).value() - truth[0]) / found.apply(0).stdError();
                  return IntStream.range(0, truth.length)
                      .anyMatch(
                          site ->
                              truth[site] < found.apply(site).provenLow()
                                  || truth[site] > found.apply(site).provenHigh());
                })
            .count();
    return new Tally(runs, misses, errors);
  }

  private static TinyMeans draws(long seed, double delta) {
    return new TinyMeans(
        TinyMeans.ring(seed, RING, SITES - RING), MethodName.MINI_BUCKET, Map.of(), delta, seed);
  }

  /** Each limit is 3.5 binomial deviations from the normal law's share. */
  private static void assertHonest(Tally tally) {
    assertThat(tally.pValue()).isGreaterThan(FALSE_ALARM_RATE);
    assertThat(tally.shareWithin(1))
        .isCloseTo(0.683, within(3.5 * Math.sqrt(0.683 * 0.317 / tally.runs)));
    assertThat(tally.shareWithin(2))
        .isCloseTo(0.954, within(3.5 * Math.sqrt(0.954 * 0.046 / tally.runs)));
  }

  @Test
  void theEndsOfWeightedDrawsHoldTogetherAndTheirErrorsCover() {
    assertHonest(
        tally(1000, Guarantee.PROVEN, seed -> draws(seed, DELTA), UnaryOperator.identity()));
  }

  @Test
  void soDoThoseOfSamplesThatAreAveragedAlongChains() {
    LongFunction<TinyMeans> cases =
        seed -> {
          Model model = TinyMeans.ring(seed, 5, 0);
          Map<String, Offer> offers =
              TinyRun.of(model, MethodName.BRACKET, 1.0)
                  .with("exact", new TinyRun.Enumerating(model, beta -> 1, 3000))
                  .offers();
          return new TinyMeans(model, MethodName.BRACKET, offers, DELTA, seed);
        };
    assertHonest(tally(200, Guarantee.PROVEN, cases, MeanCoverageTest::withoutTables));
  }

  @Test
  void theErrorsOfUnprovenChainsCoverWhereChainsMix() {
    LongFunction<TinyMeans> cases =
        seed -> {
          Model model = TinyMeans.ring(seed, 5, 0);
          return new TinyMeans(
              model,
              MethodName.BRACKET,
              TinyRun.of(model, MethodName.BRACKET, 1.0).without("exact").offers(),
              DELTA,
              seed);
        };
    assertHonest(tally(150, Guarantee.UNPROVEN, cases, MeanCoverageTest::withoutTables));
  }

  /** Giving every site the whole failure probability is the same as having no union bound. */
  @Test
  void aMissingUnionBoundIsCaught() {
    Tally tally =
        tally(200, Guarantee.PROVEN, seed -> draws(seed, SITES * DELTA), UnaryOperator.identity());
    assertThat(tally.pValue()).isLessThan(FALSE_ALARM_RATE);
  }

  @Test
  void drawsThatAreCountedWithoutTheirWeightsAreCaught() {
    UnaryOperator<Object> unweighted = log -> (double) log == LogMath.ZERO ? log : 0.0;
    UnaryOperator<Object> drawers =
        drawer -> altered(MiniBucketBound.StateDrawer.class, drawer, "draw", unweighted);
    UnaryOperator<Object> bounds =
        bound -> altered(MiniBucketBound.class, bound, "stateDrawer", drawers);
    UnaryOperator<Object> tables =
        prepared -> altered(Elimination.class, prepared, "miniBuckets", bounds);
    Tally tally =
        tally(
            100,
            Guarantee.PROVEN,
            seed -> draws(seed, DELTA),
            honest -> altered(Eliminator.class, honest, "prepare", tables));
    assertThat(tally.pValue()).isLessThan(FALSE_ALARM_RATE);
  }

  private static Eliminator withoutTables(Eliminator honest) {
    return altered(Eliminator.class, honest, "preparationNanos", nanos -> Double.POSITIVE_INFINITY);
  }

  /** An object that changes what one method of another returns. */
  private static <T> T altered(
      Class<T> type, Object honest, String method, UnaryOperator<Object> change) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, called, arguments) -> {
              Object result = called.invoke(honest, arguments);
              return called.getName().equals(method) ? change.apply(result) : result;
            }));
  }
}
