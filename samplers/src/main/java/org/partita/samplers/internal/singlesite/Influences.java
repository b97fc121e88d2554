package org.partita.samplers.internal.singlesite;

import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Packing;
import org.partita.api.SpinSystem;

/**
 * Dobrushin's influence matrix. Entry {@code C_ij} bounds the total-variation distance between the
 * distributions of site i after its update, from two states that differ only at site j. Every entry
 * is monotone in beta, so the worst end of a range of betas covers the whole range.
 */
@FunctionalInterface
interface Influences {
  Matrix over(Interval betas);

  /** The matrix of bounds, diagonal included. */
  @FunctionalInterface
  interface Matrix {
    double rowTimes(int site, double[] vector);
  }

  /**
   * A matrix in compressed sparse rows: row {@code i} has the entries from {@code first[i]} up to
   * {@code first[i + 1]}, and its diagonal entry is stored apart.
   */
  record Sparse(double[] diagonal, int[] first, int[] columns, double[] entries) implements Matrix {
    @Override
    public double rowTimes(int site, double[] vector) {
      double sum = diagonal[site] * vector[site];
      for (int slot = first[site]; slot < first[site + 1]; slot++) {
        sum += entries[slot] * vector[columns[slot]];
      }
      return sum;
    }
  }

  static Influences of(SpinSystem model, UpdateRule rule) {
    return new SpinInfluences(model, rule);
  }

  /**
   * The influences in independent sets and matchings. A neighbour affects a site only by blocking
   * an insertion, and an insertion is likeliest at the lowest beta.
   */
  static Influences of(Packing model, UpdateRule rule) {
    Graph graph = model.graph();
    return betas -> {
      double insertion = rule.proposalProbability(0) * rule.acceptanceProbability(betas.low());
      double own =
          rule == UpdateRule.GLAUBER
              ? 0
              : 1 - rule.proposalProbability(0) * rule.acceptanceProbability(-betas.low());
      return (site, vector) -> {
        double conflicting = 0;
        if (model.kind() == Packing.Kind.MATCHINGS) {
          conflicting =
              otherEdges(graph, graph.from(site), site, vector, 2 / insertion)
                  + otherEdges(graph, graph.to(site), site, vector, 2 / insertion);
        } else {
          for (int i = 0; i < graph.degree(site); i++) {
            conflicting += vector[graph.neighbour(site, i)];
          }
        }
        return own * vector[site] + insertion * conflicting;
      };
    };
  }

  /**
   * The sum stops once it is enough to make the row's product pass 1, or a hub would cost the
   * square of its degree.
   */
  private static double otherEdges(
      Graph graph, int vertex, int edge, double[] vector, double enough) {
    double sum = 0;
    for (int i = 0; i < graph.degree(vertex) && sum < enough; i++) {
      sum += graph.edge(vertex, i) == edge ? 0 : vector[graph.edge(vertex, i)];
    }
    return sum;
  }
}
