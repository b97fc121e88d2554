package org.partita.models.internal.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.partita.api.FactorGraph;
import org.partita.api.Graph;
import org.partita.api.Model;
import org.partita.api.Packing;
import org.partita.api.Spectrum;
import org.partita.api.SpinSystem;
import org.partita.api.internal.Extremes;
import org.partita.api.internal.LogMath;

/**
 * A partition function as a sum over variables of a product of tables of log weights. Tables are
 * made on demand, so that the cost can be judged from the scopes alone.
 */
record LogTables(int[] states, List<LogTables.Table> tables, double logConstant) {
  /** The log weight of each assignment of a scope, whose last variable varies fastest. */
  record Table(int[] scope, IntToDoubleFunction logWeight) {}

  static LogTables of(Model model, double beta) {
    if (Extremes.vanishes(model, beta)) {
      return new LogTables(new int[0], List.of(), LogMath.ZERO);
    }
    if (Double.isInfinite(beta)) {
      Extremes.requireZero(model, beta);
    }
    int[] states = IntStream.range(0, model.sites()).map(model::states).toArray();
    List<Table> tables = new ArrayList<>();
    if (model instanceof SpinSystem spins) {
      return ofSpins(spins, states, beta);
    }
    if (model instanceof Packing packing) {
      return ofPacking(packing, beta);
    }
    if (model instanceof Spectrum spectrum) {
      tables.add(
          new Table(
              new int[] {0},
              level -> spectrum.logCount(level) + logWeight(beta, spectrum.levelEnergy(level))));
    } else if (model instanceof FactorGraph network) {
      network
          .factors()
          .forEach(
              factor ->
                  tables.add(
                      new Table(
                          factor.scope(), entry -> logWeight(beta, factor.energies()[entry]))));
    } else {
      tables.add(
          new Table(
              IntStream.range(0, states.length).toArray(),
              entry -> logWeight(beta, model.energy(decode(entry, states)))));
    }
    return new LogTables(states, tables, 0);
  }

  private static int[] decode(int entry, int[] states) {
    int[] state = new int[states.length];
    int rest = entry;
    for (int site = states.length - 1; site >= 0; site--) {
      state[site] = rest % states[site];
      rest /= states[site];
    }
    return state;
  }

  private static double logWeight(double beta, double energy) {
    return energy == Double.POSITIVE_INFINITY ? LogMath.ZERO : energy == 0 ? 0 : -beta * energy;
  }

  /**
   * Each term is measured from its most favoured value, so that infinite beta meets no infinity
   * minus infinity.
   */
  private static LogTables ofSpins(SpinSystem model, int[] states, double beta) {
    int k = model.states();
    Graph graph = model.graph();
    List<Table> tables = new ArrayList<>();
    DoubleUnaryOperator favoured = term -> beta >= 0 ? Math.min(term, 0) : Math.max(term, 0);
    for (int e = 0; k > 1 && e < graph.edges(); e++) {
      double weight = graph.weight(e);
      tables.add(
          new Table(
              new int[] {graph.from(e), graph.to(e)},
              entry ->
                  logWeight(
                      beta,
                      (entry / k != entry % k ? weight : 0) - favoured.applyAsDouble(weight))));
    }
    for (int v = 0; k > 1 && v < graph.vertices(); v++) {
      double field = model.field(v);
      if (field != 0) {
        tables.add(
            new Table(
                new int[] {v},
                value ->
                    logWeight(beta, (value == 1 ? field : 0) - favoured.applyAsDouble(field))));
      }
    }
    return new LogTables(
        states, tables, Double.isInfinite(beta) ? 0 : -beta * Extremes.extreme(model, beta));
  }

  /**
   * For matchings, a chain of helper variables at each vertex says whether an edge so far covers
   * it, which keeps scopes small.
   */
  private static LogTables ofPacking(Packing model, double beta) {
    Graph graph = model.graph();
    List<Table> tables = new ArrayList<>();
    IntToDoubleFunction notBoth = entry -> entry == 3 ? LogMath.ZERO : 0;
    IntToDoubleFunction lastIsTheSum =
        entry -> (entry >> 2) + (entry >> 1 & 1) == (entry & 1) ? 0 : LogMath.ZERO;
    int variables = model.sites();
    for (int site = 0; site < variables; site++) {
      tables.add(new Table(new int[] {site}, value -> logWeight(beta, value)));
    }
    if (model.kind() == Packing.Kind.INDEPENDENT_SETS) {
      for (int e = 0; e < graph.edges(); e++) {
        tables.add(new Table(new int[] {graph.from(e), graph.to(e)}, notBoth));
      }
    } else {
      for (int v = 0; v < graph.vertices(); v++) {
        if (graph.degree(v) > 1) {
          int covered = graph.edge(v, 0);
          for (int i = 1; i < graph.degree(v) - 1; i++) {
            tables.add(new Table(new int[] {covered, graph.edge(v, i), variables}, lastIsTheSum));
            covered = variables++;
          }
          tables.add(new Table(new int[] {covered, graph.edge(v, graph.degree(v) - 1)}, notBoth));
        }
      }
    }
    return new LogTables(IntStream.generate(() -> 2).limit(variables).toArray(), tables, 0);
  }
}
