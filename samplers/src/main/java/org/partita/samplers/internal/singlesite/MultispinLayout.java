package org.partita.samplers.internal.singlesite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.Graph;
import org.partita.api.SpinSystem;
import org.partita.samplers.internal.support.Adjacency;

/**
 * The tables that {@link MultispinIsingChains} needs for a two-state model whose couplings are
 * equal up to sign.
 *
 * <p>Sites of equal degree and field form a group, and a sweep visits the groups in turn. Within a
 * group the sites are ordered by a greedy colouring, so that consecutive updates are seldom
 * neighbours and the processor can overlap them.
 *
 * <p>The site at place {@code p} of that order keeps its 64 values in word {@code 2p}, and their
 * complement in word {@code 2p + 1}. A link is the index of a neighbour's word: the plain word
 * across a positive coupling, and the complement across a negative one. An edge is therefore
 * satisfied in the lanes where the site's word equals the linked word.
 *
 * @param order the site at each place
 * @param links {@link #stride} links for each place in turn, padded with the site's own word
 * @param ends for each edge, the two words that are equal where it is satisfied
 * @param coupling the absolute value that all couplings share
 * @param base the energy when every edge is satisfied, without the fields
 */
record MultispinLayout(
    int[] order,
    List<MultispinLayout.Group> groups,
    int[] links,
    int[] ends,
    double coupling,
    double base) {

  private static final int MAX_FIELDS = 16;

  /** The places from {@code start} up to {@code end}, whose sites share a degree and a field. */
  record Group(int start, int end, int firstLink, int degree, double field) {
    /**
     * The number of local cases, each with its own probability of a flip. A case is a count of
     * unsatisfied edges and, if there is a field, the value of the site.
     */
    int cases() {
      return (degree + 1) * (field == 0 ? 1 : 2);
    }
  }

  /**
   * The number of links that a site stores. Small degrees are padded to 4 or 8, for which the loop
   * over neighbours is unrolled.
   */
  static int stride(int degree) {
    return degree <= 4 ? 4 : Math.max(8, degree);
  }

  static boolean fits(SpinSystem model) {
    return Adjacency.isConstant(model.graph(), Math::abs)
        && fields(model).limit(MAX_FIELDS + 1).count() <= MAX_FIELDS;
  }

  /** Finding distinct values boxes them, so repeats in a row are dropped first. */
  private static DoubleStream fields(SpinSystem model) {
    return IntStream.range(0, model.sites())
        .filter(site -> site == 0 || model.field(site) != model.field(site - 1))
        .mapToDouble(site -> model.field(site) + 0.0)
        .distinct();
  }

  static MultispinLayout of(SpinSystem model) {
    Graph graph = model.graph();
    int[] order = scanOrder(model);
    int[] place = new int[order.length];
    for (int p = 0; p < order.length; p++) {
      place[order[p]] = p;
    }
    List<Group> groups = new ArrayList<>();
    int[] links =
        new int[IntStream.range(0, order.length).map(site -> stride(graph.degree(site))).sum()];
    int link = 0;
    for (int p = 0; p < order.length; ) {
      int start = p;
      int firstLink = link;
      int degree = graph.degree(order[p]);
      double field = model.field(order[p]);
      for (;
          p < order.length && graph.degree(order[p]) == degree && model.field(order[p]) == field;
          p++) {
        for (int i = 0; i < stride(degree); i++) {
          links[link++] =
              i >= degree
                  ? 2 * p
                  : 2 * place[graph.neighbour(order[p], i)]
                      + (graph.weight(graph.edge(order[p], i)) < 0 ? 1 : 0);
        }
      }
      groups.add(new Group(start, p, firstLink, degree, field));
    }
    int[] ends = new int[2 * graph.edges()];
    for (int e = 0; e < graph.edges(); e++) {
      ends[2 * e] = 2 * place[graph.from(e)];
      ends[2 * e + 1] = 2 * place[graph.to(e)] + (graph.weight(e) < 0 ? 1 : 0);
    }
    double coupling = Math.abs(Adjacency.firstWeight(graph));
    double negativeEdges =
        (double) IntStream.range(0, graph.edges()).filter(e -> graph.weight(e) < 0).count();
    return new MultispinLayout(
        order,
        List.copyOf(groups),
        links,
        ends,
        coupling,
        model.offset() - coupling * negativeEdges);
  }

  private static int[] scanOrder(SpinSystem model) {
    Graph graph = model.graph();
    double[] fields = fields(model).sorted().toArray();
    int[] colors = new int[graph.vertices()];
    long[] keys = new long[graph.vertices()];
    for (int v = 0; v < keys.length; v++) {
      int taken = 0;
      for (int i = 0; i < graph.degree(v); i++) {
        taken |= graph.neighbour(v, i) < v ? 1 << colors[graph.neighbour(v, i)] : 0;
      }
      // The order only affects speed, so eight colours are enough.
      colors[v] = Math.min(7, Integer.numberOfTrailingZeros(~taken));
      long group =
          (long) Math.min(graph.degree(v), 1 << 23) * MAX_FIELDS
              + Arrays.binarySearch(fields, model.field(v) + 0.0);
      keys[v] = (group * 8 + colors[v]) << 32 | v;
    }
    return Arrays.stream(keys).sorted().mapToInt(key -> (int) key).toArray();
  }
}
