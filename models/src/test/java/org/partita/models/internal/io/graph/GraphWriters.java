package org.partita.models.internal.io.graph;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.api.Graph;

/**
 * Writes a graph in each format, as other programs do. Vertex {@code v} is called {@code v + 1}.
 */
enum GraphWriters {
  DIMACS("c a comment\np edge <n> <m>\n", "", "e <u> <v> <w>\n", ""),
  SNAP("# Nodes: <n> Edges: <m>\n# FromNodeId\tToNodeId\n", "", "<u>\t<v>\t<w>\n", ""),
  NETWORKX("", "", "<u> <v> {'color': 'a, b', 'weight': <w>}\n", ""),
  CSV("weight,label,Target,Source\n", "", "<w>,\"x, y\",<v>,<u>\n", ""),
  BARE_CSV("", "", "<u>,<v>,<w>\n", ""),
  PANDAS_TSV("\tsource\ttarget\tweight\n", "", "7\t<u>\t<v>\t<w>\n", ""),
  EUROPEAN("Mein Graph;;\n\nvon;nach;Weight\n", "", "<u>;<v>;<comma>\n", ";;\n"),
  MATRIX_MARKET(
      "%%MatrixMarket matrix coordinate real symmetric\n% note\n<n> <n> <m>\n",
      "", "<v> <u> <w>\n", ""),
  PAJEK("*Network x\n*Vertices <n>\n<vertices>*Edges\n", "<u> \"a b\"\n", "<u> <v> <w>\n", ""),
  RUDY("<n> <m>\n", "", "<u> <v> <w>\n", ""),
  DIMOD("# vartype=SPIN\n<vertices>", "<u> <u> 0\n", "<u> <v> <w>\n", ""),
  GML(
      "Creator \"me\"\ngraph [\n<vertices>",
      "  node [ id <u> label \"n<u>\" ]\n",
      "  edge [ source <u> target <v> weight <w> ]\n",
      "]\n"),
  GRAPHML(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
          + "<key id=\"d0\" for=\"edge\" attr.name=\"weight\" attr.type=\"double\"/>\n<graph edgedefault=\"undirected\">\n<vertices>",
      "<node id=\"<u>\"/>\n",
      "<edge source=\"<u>\" target=\"<v>\"><data key=\"d0\"><w></data></edge>\n",
      "</graph></graphml>\n"),
  DOT("strict graph G {\n<vertices>", "  <u>;\n", "  <u> -- <v> [weight=<w>];\n", "}\n");

  private final String head;
  private final String vertex;
  private final String edge;
  private final String tail;

  GraphWriters(String head, String vertex, String edge, String tail) {
    this.head = head;
    this.vertex = vertex;
    this.edge = edge;
    this.tail = tail;
  }

  boolean declaresVertices() {
    return head.contains("<n>") || head.contains("<vertices>");
  }

  String write(Graph graph) {
    String vertices =
        IntStream.rangeClosed(1, graph.vertices())
            .mapToObj(v -> vertex.replace("<u>", "" + v))
            .collect(Collectors.joining());
    String edges =
        IntStream.range(0, graph.edges())
            .mapToObj(
                e ->
                    edge.replace("<u>", "" + (graph.from(e) + 1))
                        .replace("<v>", "" + (graph.to(e) + 1))
                        .replace("<w>", "" + graph.weight(e))
                        .replace("<comma>", ("" + graph.weight(e)).replace('.', ',')))
            .collect(Collectors.joining());
    return head.replace("<n>", "" + graph.vertices())
            .replace("<m>", "" + graph.edges())
            .replace("<vertices>", vertices)
        + edges
        + tail;
  }
}
