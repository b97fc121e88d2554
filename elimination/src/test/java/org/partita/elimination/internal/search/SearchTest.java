package org.partita.elimination.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.Factor;
import org.partita.api.Interval;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Parallel;
import org.partita.elimination.internal.TableEliminator;
import org.partita.elimination.internal.TinyNetwork;
import org.partita.elimination.internal.order.TreeDecomposition;

/** Nothing here can fail by chance, except the one test of samples. */
class SearchTest {
  private static final double NO_CAP = Double.POSITIVE_INFINITY;

  /** Room for two or three entries. */
  private static final long TINY_CACHE = 400;

  /** With no work for simplifying, the search meets each formula whole. */
  private static PausedSearch.Options options(int seed) {
    return new PausedSearch.Options(
        seed % 3 == 0 ? TINY_CACHE : 1 << 20, seed % 5 < 2 ? 0 : seed % 5 == 2 ? 30 : 100_000);
  }

  private static <T> PausedSearch.Attempt<T> finish(PausedSearch<T> search) {
    return search.advance(NO_CAP).orElseThrow();
  }

  private static BigInteger count(Formula formula, PausedSearch.Options options) {
    return finish(
            new PausedSearch<>(
                formula, new BitSet(), core -> new Sums.Whole(core.hidden()), options))
        .search()
        .result()
        .orElseThrow();
  }

  @Test
  void aFewOfEachKindMatchBruteForce() {
    for (int kind = 0; kind < 4; kind++) {
      checkFormulas(kind % 2 == 1, kind > 1, 250);
    }
    checkNetworks(690, 100);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true", "true, true"})
  void formulasMatchBruteForce(boolean isWeighted, boolean isProjected) {
    checkFormulas(isWeighted, isProjected, 4000);
  }

  private static void checkFormulas(boolean isWeighted, boolean isProjected, int count) {
    int unsatisfiable = 0;
    for (int seed = 0; seed < count; seed++) {
      Random random = new Random(31L * seed);
      Formula formula = RandomFormulas.mixed(random, 1 + seed % 13, isWeighted, isProjected);
      Map<Integer, Double> truth = RandomFormulas.solutions(formula);
      unsatisfiable += truth.isEmpty() ? 1 : 0;
      if (isWeighted) {
        assertSumAndMarginals(formula, truth, options(seed));
      } else {
        assertThat(count(formula, options(seed))).as("seed %d", seed).isEqualTo(truth.size());
      }
    }
    assertThat(unsatisfiable).isBetween(count / 100, count / 2);
  }

  private static void assertSumAndMarginals(
      Formula formula, Map<Integer, Double> truth, PausedSearch.Options options) {
    double z = truth.values().stream().mapToDouble(weight -> weight).sum();
    PausedSearch.Attempt<Weight> summed =
        finish(new PausedSearch<>(formula, new BitSet(), Sums.Weighted::new, options));
    assertThat(summed.search().result().orElseThrow().log() + summed.reduction().logFixedWeight())
        .isCloseTo(Math.log(z), within(1e-11));
    BitSet shown = new BitSet();
    shown.set(0, formula.variables());
    shown.andNot(formula.hidden());
    if (z > 0) {
      PausedSearch.Attempt<Circuit.Node> recorded =
          finish(new PausedSearch<>(formula, shown, Circuit::new, options));
      double[] found =
          recorded
              .reduction()
              .probabilities(
                  ((Circuit) recorded.sums())
                      .probabilities(recorded.search().result().orElseThrow()));
      shown.stream()
          .forEach(
              variable ->
                  assertThat(found[Formula.literal(variable, 1)])
                      .isCloseTo(
                          truth.entrySet().stream()
                                  .mapToDouble(
                                      entry -> (entry.getKey() >> variable & 1) * entry.getValue())
                                  .sum()
                              / z,
                          within(1e-11)));
    }
  }

  /** A span of 690 gives tables from 1e-300 to 1e300, and the widest is beyond any double. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(doubles = {0, 2, 690, 1e6})
  void networksMatchBruteForce(double span) {
    checkNetworks(span, 1000);
  }

  private static void checkNetworks(double span, int count) {
    for (int seed = 0; seed < count; seed++) {
      TinyNetwork model =
          TinyNetwork.random(seed, 7, 3 + seed % 9, Math.max(span, 1), 0.05 + seed % 4 * 0.1);
      double beta = span == 0 ? 0 : 1;
      Elimination.Value found =
          new SearchedModel(model, beta, options(seed)).sumWithin(NO_CAP).orElseThrow();
      // The sum over all states has a little rounding of its own.
      assertThat(found.lnZ())
          .as("seed %d", seed)
          .isCloseTo(model.lnZ(beta), within(found.error() + 1e-14 * (1 + span)));
      assertThat(found.error()).isLessThan(1e-11 * (1 + span));
    }
  }

  private static TinyNetwork asNetwork(Formula formula) {
    int[] sizes = new int[formula.variables()];
    Arrays.fill(sizes, 2);
    List<Factor> factors = new ArrayList<>();
    for (int[] clause : formula.clauses()) {
      double[] energies = new double[1 << clause.length];
      energies[Arrays.stream(clause).reduce(0, (row, literal) -> 2 * row + (~literal & 1))] =
          Double.POSITIVE_INFINITY;
      factors.add(
          new Factor(Arrays.stream(clause).map(literal -> literal >> 1).toArray(), energies));
    }
    IntStream.range(0, sizes.length)
        .forEach(
            v ->
                factors.add(
                    new Factor(
                        new int[] {v},
                        new double[] {
                          -formula.logWeights()[2 * v], -formula.logWeights()[2 * v + 1]
                        })));
    return new TinyNetwork(sizes, factors);
  }

  /**
   * Near the threshold of satisfiability within a window, so that it is narrow and has many
   * conflicts.
   */
  private static TinyNetwork banded(int seed) {
    Random random = new Random(seed);
    int variables = 70;
    List<int[]> clauses =
        random
            .ints(0, variables - 14)
            .limit(140 + 20L * (seed % 5))
            .mapToObj(from -> RandomFormulas.clause(random, from, from + 15, 3))
            .toList();
    return asNetwork(
        new Formula(
            variables,
            clauses,
            random
                .doubles(2L * variables, -(seed % 2), Double.MIN_VALUE)
                .map(log -> seed % 2 * log)
                .toArray(),
            new BitSet()));
  }

  @Test
  @Tag("slow")
  void midSizedFormulasMatchEliminationAndLieWithinTheBoundsOnTheWay() {
    int bounded = 0;
    for (int seed = 0; seed < 30; seed++) {
      TinyNetwork model = banded(seed);
      Elimination elimination = new TableEliminator().prepare(model, 1);
      double truth = elimination.exactValue(1e6, Parallel.SERIAL).lnZ();
      SearchedModel searched =
          new SearchedModel(model, 1, new PausedSearch.Options(1 << 27, seed % 3 * 2000L));
      for (double cap = 1e4; searched.sumWithin(cap).isEmpty(); cap *= 1.5) {
        Interval bounds = searched.boundsWithin(cap).orElseThrow();
        assertThat(truth).isBetween(bounds.low(), bounds.high());
        // One solution of an unweighted formula gives 0, and no clause at all gives 70 ln 2.
        bounded += seed % 2 == 0 && bounds.low() > 1 && bounds.high() < 69 * Math.log(2) ? 1 : 0;
      }
      assertThat(searched.sumWithin(NO_CAP).orElseThrow().lnZ()).isCloseTo(truth, within(1e-9));
      assertThat(searched.marginalsWithin(NO_CAP).orElseThrow().probabilities())
          .containsExactly(
              elimination.marginals(1e6, 1e9).run(Parallel.SERIAL).probabilities(), within(1e-9));
    }
    assertThat(bounded).isGreaterThan(15);
  }

  @Test
  void pausingChangesNothing() {
    PausedSearch.Options options = new PausedSearch.Options(1 << 22, 100);
    SearchedModel paused = new SearchedModel(banded(1), 1, options);
    double cap = 1e4;
    for (; paused.sumWithin(cap).isEmpty(); cap *= 2) {
      assertThat(paused.boundsWithin(cap))
          .isEqualTo(new SearchedModel(banded(1), 1, options).boundsWithin(cap));
    }
    assertThat(cap).isGreaterThan(1e5);
    assertThat(paused.sumWithin(cap))
        .isEqualTo(new SearchedModel(banded(1), 1, options).sumWithin(NO_CAP));
  }

  /** A few variables join two blocks, of which the larger often has no solution. */
  private static Formula twoBlocks(Random random) {
    int joining = 4;
    List<int[]> clauses = new ArrayList<>();
    for (int[] block : new int[][] {{joining, 10, 5}, {10, 17, 40}}) {
      for (int count = 0; count < block[2]; count++) {
        int[] own = RandomFormulas.clause(random, block[0], block[1], 2 + random.nextInt(2));
        int[] shared = RandomFormulas.clause(random, 0, joining, 1);
        clauses.add(IntStream.concat(Arrays.stream(own), Arrays.stream(shared)).toArray());
      }
    }
    return new Formula(17, clauses, new double[34], new BitSet());
  }

  private static <T> ComponentCache<T> keepingEverything(long bytes) {
    return new ComponentCache<>(bytes) {
      @Override
      void dropSince(long mark) {}
    };
  }

  /**
   * Small searches seldom learn a harmful clause by themselves. So they are given some clauses that
   * hold in every solution, which is all that a learned clause promises.
   */
  @Test
  @Tag("slow")
  void entriesThatWereStoredBesideAnUnsatisfiableSiblingMustLeaveTheCache() {
    int spoilt = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      Formula formula = twoBlocks(random);
      Set<Integer> solutions = RandomFormulas.solutions(formula).keySet();
      List<int[]> learned =
          Stream.generate(
                  () ->
                      IntStream.concat(
                              Arrays.stream(RandomFormulas.clause(random, 0, 4, 3)),
                              Arrays.stream(RandomFormulas.clause(random, 4, 10, 2)))
                          .toArray())
              .limit(60)
              .filter(
                  clause ->
                      solutions.stream()
                          .allMatch(
                              bits ->
                                  Arrays.stream(clause)
                                      .anyMatch(
                                          literal ->
                                              (bits >> (literal >> 1) & 1) == (literal & 1))))
              .toList();
      assertThat(count(formula, learned, new ComponentCache<>(1 << 22)))
          .as("seed %d", seed)
          .isEqualTo(solutions.size());
      spoilt += count(formula, learned, keepingEverything(1 << 22)) == solutions.size() ? 0 : 1;
    }
    assertThat(spoilt).isGreaterThan(5);
  }

  /** The search takes the joining variables first. */
  private static int count(Formula formula, List<int[]> learned, ComponentCache<BigInteger> cache) {
    int[] depths =
        IntStream.range(0, formula.variables()).map(variable -> Math.min(variable, 4)).toArray();
    ComponentSearch<BigInteger> search =
        new ComponentSearch<>(
            formula,
            learned,
            new TreeDecomposition(1, depths, 0),
            new Sums.Whole(formula.hidden()),
            cache);
    while (!search.isFinished()) {
      search.step();
    }
    return search.result().orElseThrow().intValueExact();
  }

  @Test
  void keysWithTheSameHashStayApartAndTheCacheKeepsItsLimit() {
    ComponentCache<Integer> cache = new ComponentCache<>(1 << 26);
    // So many keys share some hashes of 32 bits.
    Random random = new Random(1);
    List<byte[]> keys =
        random.longs(400_000).mapToObj(bits -> BigInteger.valueOf(bits).toByteArray()).toList();
    IntStream.range(0, keys.size()).forEach(index -> cache.put(keys.get(index), index, 0));
    assertThat(
            IntStream.range(0, keys.size())
                .filter(index -> !Objects.equals(cache.get(keys.get(index)), index)))
        .isEmpty();
    ComponentCache<Integer> small = new ComponentCache<>(10_000);
    keys.subList(0, 5000).forEach(key -> small.put(key, 1, 12));
    assertThat(keys.stream().filter(key -> small.get(key) != null).count()).isBetween(1L, 100L);
  }

  /**
   * Correct code fails with probability about 1e-4: each of under 200 frequencies may be 5
   * deviations off.
   */
  @Test
  void samplesFollowTheWeightsAndRestoreTheVariablesThatHaveGone() {
    for (int seed = 1; seed <= 8; seed++) {
      Formula formula = RandomFormulas.mixed(new Random(1000L * seed), 5, seed % 2 == 0, false);
      Map<Integer, Double> truth = RandomFormulas.solutions(formula);
      double z = truth.values().stream().mapToDouble(weight -> weight).sum();
      SearchedModel.Sampler sampler =
          new SearchedModel(asNetwork(formula), 1, options(4)).samplerWithin(NO_CAP).orElseThrow();
      UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create((long) seed);
      int draws = truth.isEmpty() ? 0 : 20_000;
      double[] counts = new double[32];
      for (int draw = 0; draw < draws; draw++) {
        int[] state = sampler.draw().apply(random);
        counts[IntStream.range(0, 5).map(site -> state[site] << site).sum()]++;
      }
      for (int bits = 0; bits < counts.length && draws > 0; bits++) {
        double expected = draws * truth.getOrDefault(bits, 0.0) / z;
        assertThat(counts[bits])
            .isCloseTo(expected, within(expected == 0 ? 0 : 5 * Math.sqrt(expected) + 5));
      }
    }
  }

  @Test
  void aClauseThatWasSplitIsPutTogetherAgain() {
    // Variable 4 is the disjunction of 0 and 1, and stands for them in a clause with 2 and 3.
    List<int[]> split =
        List.of(new int[] {0, 9}, new int[] {2, 9}, new int[] {1, 3, 8}, new int[] {5, 7, 9});
    BitSet users = new BitSet();
    users.set(0, 4);
    Formula core =
        Simplifier.simplify(new Formula(5, split, new double[10], new BitSet()), users, 100_000)
            .core();
    assertThat(core.clauses()).containsExactly(new int[] {1, 3, 5, 7});
  }
}
