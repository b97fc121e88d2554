package org.partita.models.internal.hamiltonian;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.partita.api.BadInputException;
import org.partita.api.Description;
import org.partita.api.Graph;
import org.partita.api.internal.text.Numbers;

/**
 * A graph with whatever else its file held.
 *
 * @param convention present if the file says how its numbers enter the energy
 * @param source what was read, merged and dropped, in one line
 */
public record GraphInput(
    Graph graph,
    double[] fields,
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
        graph, fields, Labels.counting(0), Optional.empty(), size(graph), List.of());
  }

  public static GraphInput generated(String name, Graph graph) {
    return new GraphInput(
        graph,
        new double[graph.vertices()],
        Labels.counting(0),
        Optional.empty(),
        name + ": " + size(graph),
        List.of());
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
