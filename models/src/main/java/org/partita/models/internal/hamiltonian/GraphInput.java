package org.partita.models.internal.hamiltonian;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.api.Description;
import org.partita.api.Graph;
import org.partita.api.internal.ExactSum;
import org.partita.api.internal.text.Numbers;

/**
 * A graph with whatever else its file held.
 *
 * @param offset a constant term of the energy
 * @param roundingError how far the weights and fields that are sums are from exact, in all
 * @param convention present if the file says how its numbers enter the energy
 * @param source what was read, merged and dropped, in one line
 */
public record GraphInput(
    Graph graph,
    double[] fields,
    double offset,
    double roundingError,
    Labels labels,
    Optional<Convention> convention,
    String source,
    List<String> warnings) {
  public static GraphInput of(Graph graph) {
    return of(graph, new double[graph.vertices()]);
  }

  public static GraphInput of(Graph graph, double[] fields) {
    if (fields.length != graph.vertices() || !Arrays.stream(fields).allMatch(Double::isFinite)) {
      throw new BadInputException("Each vertex needs one finite field.");
    }
    return new GraphInput(
        graph, fields, 0, 0, Labels.counting(0), Optional.empty(), size(graph), List.of());
  }

  public static GraphInput generated(String name, Graph graph) {
    return new GraphInput(
        graph,
        new double[graph.vertices()],
        0,
        0,
        Labels.counting(0),
        Optional.empty(),
        name + ": " + size(graph),
        List.of());
  }

  public GraphInput plusFields(double[] more) {
    double[] sums =
        IntStream.range(0, fields.length).mapToDouble(v -> fields[v] + more[v]).toArray();
    double error =
        IntStream.range(0, fields.length)
            .mapToDouble(v -> ExactSum.of(fields[v], more[v]).distanceTo(sums[v]))
            .sum();
    return new GraphInput(
        graph, sums, offset, roundingError + error, labels, convention, source, warnings);
  }

  /** The same edges on a longer list of vertices. */
  public GraphInput withVertices(List<String> names) {
    Graph larger =
        Graph.of(
            names.size(),
            edges().map(graph::from).toArray(),
            edges().map(graph::to).toArray(),
            edges().mapToDouble(graph::weight).toArray());
    return new GraphInput(
        larger,
        Arrays.copyOf(fields, names.size()),
        offset,
        roundingError,
        new Labels(List.copyOf(names), 0),
        convention,
        source,
        warnings);
  }

  private IntStream edges() {
    return IntStream.range(0, graph.edges());
  }

  /** With more to say about what was read. */
  public GraphInput remarked(String addition, List<String> moreWarnings) {
    return new GraphInput(
        graph,
        fields,
        offset,
        roundingError,
        labels,
        convention,
        source + addition,
        Stream.concat(warnings.stream(), moreWarnings.stream()).toList());
  }

  public static String size(Graph graph) {
    return Numbers.count(graph.vertices(), "vertex", "vertices")
        + ", "
        + Numbers.count(graph.edges(), "edge", "edges");
  }

  public Description describe(String model, int sites, String hamiltonian) {
    return new Description(model, sites, graph.edges(), hamiltonian, source, warnings);
  }
}
