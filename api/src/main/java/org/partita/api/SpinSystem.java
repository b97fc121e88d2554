package org.partita.api;

import java.util.stream.IntStream;

/**
 * Ising and Potts models, colourings and binary pairwise networks, all in the one form {@code H =
 * offset + sum w [x_u != x_v] + sum h [x_v = 1]}. A positive weight is ferromagnetic.
 */
public interface SpinSystem extends Model {
  /** The sites, and the couplings {@code w} as edge weights. */
  Graph graph();

  /** How many values every site takes. */
  int states();

  /** The field {@code h} at a site. */
  double field(int site);

  double offset();

  @Override
  default int states(int site) {
    return states();
  }

  @Override
  default double energy(int[] state) {
    Graph graph = graph();
    double energy = offset();
    for (int e = 0; e < graph.edges(); e++) {
      energy += state[graph.from(e)] != state[graph.to(e)] ? graph.weight(e) : 0;
    }
    for (int v = 0; v < state.length; v++) {
      energy += state[v] == 1 ? field(v) : 0;
    }
    return energy;
  }

  /** Whether any site has a field. */
  default boolean hasField() {
    return IntStream.range(0, sites()).anyMatch(site -> field(site) != 0);
  }

  /** Whether {@code beta w >= 0} on every edge, for every beta in a range. */
  default boolean isFerromagnetic(Interval betas) {
    return IntStream.range(0, graph().edges())
        .mapToDouble(graph()::weight)
        .allMatch(w -> betas.low() * w >= 0 && betas.high() * w >= 0);
  }

  /** The most that a change at one site can alter H: {@code |h| + sum |w|} over its edges. */
  default double reach(int site) {
    Graph graph = graph();
    double reach = Math.abs(field(site));
    for (int i = 0; i < graph.degree(site); i++) {
      reach += Math.abs(graph.weight(graph.edge(site, i)));
    }
    return reach;
  }
}
