package org.partita.models.internal.hamiltonian;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Factor;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.api.internal.BuiltInModel;
import org.partita.api.internal.ExactSum;

/**
 * The coefficients of a spin Hamiltonian, in the form of {@link SpinSystem}.
 *
 * @param offset the constant term, rounded
 * @param floor the constant plus every negative coefficient, summed without rounding
 * @param ceiling the constant plus every positive coefficient, likewise
 * @param inputError see {@link BuiltInModel#inputError}
 */
record SpinTerms(
    Graph graph,
    int states,
    double[] fields,
    double offset,
    double floor,
    double ceiling,
    double inputError)
    implements Serializable {

  /** {@code offset} is {@code exactOffset}, rounded. */
  static SpinTerms of(
      Graph graph,
      int states,
      double[] fields,
      double offset,
      ExactSum exactOffset,
      double inputError) {
    SiteStates.check(states);
    ExactSum floor = exactOffset.plus(DoubleStream.empty());
    ExactSum ceiling = exactOffset.plus(DoubleStream.empty());
    for (int i = 0; i < count(graph, states); i++) {
      double term = coefficient(graph, fields, i);
      if (term < 0) {
        floor.add(term);
      } else if (term > 0) {
        ceiling.add(term);
      }
    }
    return new SpinTerms(graph, states, fields, offset, floor.value(), ceiling.value(), inputError);
  }

  /** The weights and fields that can contribute. With one state, none can. */
  DoubleStream coefficients() {
    return IntStream.range(0, count()).mapToDouble(this::coefficient);
  }

  /** The number of {@link #coefficients}, for loops over millions, where a stream is slow. */
  int count() {
    return count(graph, states);
  }

  private static int count(Graph graph, int states) {
    return states == 1 ? 0 : graph.edges() + graph.vertices();
  }

  double coefficient(int i) {
    return coefficient(graph, fields, i);
  }

  private static double coefficient(Graph graph, double[] fields, int i) {
    return i < graph.edges() ? graph.weight(i) : fields[i - graph.edges()];
  }

  /** The same terms with the constant that makes the floor 0. */
  SpinTerms fromFloor() {
    ExactSum lift = ExactSum.of(coefficients().filter(term -> term < 0).map(Math::abs));
    return of(graph, states, fields, lift.value(), lift, inputError);
  }

  /** Binary tables on at most two sites each, rewritten as couplings and fields. */
  static SpinTerms ofPairwise(int sites, List<Factor> factors, double tableError) {
    Coefficient offset = new Coefficient();
    List<Coefficient> fields = Stream.generate(Coefficient::new).limit(sites).toList();
    Map<Long, Coefficient> couplings = new TreeMap<>();
    double error = tableError;
    for (Factor factor : factors) {
      int[] scope = factor.scope();
      double[] table = factor.energies();
      offset.add(table[0]);
      if (scope.length == 1) {
        fields.get(scope[0]).add(table[1], -table[0]);
      } else if (scope.length == 2) {
        double weight = (table[1] + table[2] - table[0] - table[3]) / 2;
        error += ExactSum.of(table[1], table[2], -table[0], -table[3]).distanceTo(2 * weight);
        fields.get(scope[0]).add(table[2], -table[0], -weight);
        fields.get(scope[1]).add(table[1], -table[0], -weight);
        long pair = (long) Math.min(scope[0], scope[1]) << 32 | Math.max(scope[0], scope[1]);
        couplings.computeIfAbsent(pair, key -> new Coefficient()).add(weight);
      }
    }
    error +=
        offset.error()
            + Stream.concat(fields.stream(), couplings.values().stream())
                .mapToDouble(Coefficient::error)
                .sum();
    Graph graph =
        Graph.of(
            sites,
            couplings.keySet().stream().mapToInt(pair -> (int) (pair >> 32)).toArray(),
            couplings.keySet().stream().mapToInt(Long::intValue).toArray(),
            couplings.values().stream().mapToDouble(Coefficient::value).toArray());
    return of(
        graph,
        2,
        fields.stream().mapToDouble(Coefficient::value).toArray(),
        offset.value(),
        offset.exact(),
        error);
  }
}
