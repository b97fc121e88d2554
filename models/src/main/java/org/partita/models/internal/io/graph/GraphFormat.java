package org.partita.models.internal.io.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.partita.models.internal.io.ForeignFormats;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.network.NetworkFormat;

/**
 * The graph formats, and how each is recognised. Content decides; the extension only helps where
 * content is silent.
 */
enum GraphFormat {
  GRAPHML("graphml", "<(?:\\w+:)?graphml[\\s>]", "graphml xml", GraphMlReader::read),
  MATRIX_MARKET("matrix-market", MatrixMarketReader.BANNER, "mtx", MatrixMarketReader::read),
  PAJEK("pajek", "^\\h*+\\*vertices\\b", "paj", PajekReader::read),
  QUBO("qubo", "^\\h*+p\\h++qubo\\h++\\S++\\h++\\d", "", QuadraticModels::qbsolv),
  DIMACS(
      "dimacs", "^\\h*+p\\h++[a-z]{2,}+\\h++\\d++\\h++\\d", "col clq dimacs", DimacsReader::read),
  DIMOD(
      "dimod",
      "^\\h*+#(?:\\h*+vartype\\b|.*?vartype\\h*+[:=]\\h*+['\"]?(?:Vartype\\.)?(?:SPIN|BINARY))",
      "coo",
      QuadraticModels::dimod),
  DOT(
      "dot",
      "(?:^|\\*/)\\h*+(?:strict\\s+)?(?:di)?graph\\b\\s*+(?:/\\*.*?\\*/\\s*+|//.*+\\s*+)?(?:\"(?:[^\"\\\\]|\\\\.){0,200}+\"|[^\\s{\\[]*+)\\s*+(?:/\\*.*?\\*/\\s*+|//.*+\\s*+)?\\{(?!'|}\\s*+\\S)",
      "dot gv",
      DotReader::read),
  GML("gml", "^\\h*+graph\\s*+\\[", "gml", GmlReader::read),
  GRAPH6(
      "graph6",
      "\\A\\s*+(?:>>(?:graph|sparse)6<<|(?::?[?-~]++\\s*+\\n\\s*+)*+:?[?-~]*+\\s*+\\z)",
      "g6 s6 graph6 sparse6",
      Graph6Reader::read),
  QS("qs", "^\\h*+#\\h*+ObjectiveOffset\\b", "qs", QuadraticModels::triangle),
  METIS("metis", "", "metis", MetisReader::read),
  ADJACENCY_LIST("adjacency-list", "", "adjlist", AdjacencyListReader::read),
  MATRIX("matrix", "", "", MatrixReader::square),
  BIPARTITE("bipartite", "", "", MatrixReader::bipartite),
  RUDY("rudy", "", "rudy rud", RudyReader::read),
  EDGE_LIST("edge-list", "", "", EdgeListReader::read);

  private static final Map<String, GraphFormat> ALIASES =
      Map.of(
          "csv",
          EDGE_LIST,
          "tsv",
          EDGE_LIST,
          "edgelist",
          EDGE_LIST,
          "snap",
          EDGE_LIST,
          "gset",
          RUDY,
          "sparse6",
          GRAPH6,
          "mtx",
          MATRIX_MARKET,
          "coo",
          DIMOD,
          "pace",
          DIMACS,
          "biqmac",
          QS);

  private final String label;
  private final String signature;
  private final String extensions;

  @SuppressWarnings("ImmutableEnumChecker") // Always a static method.
  private final BiConsumer<TextFile, GraphBuilder> reader;

  GraphFormat(
      String label,
      String signature,
      String extensions,
      BiConsumer<TextFile, GraphBuilder> reader) {
    this.label = label;
    this.signature = signature;
    this.extensions = extensions;
    this.reader = reader;
  }

  static List<String> names() {
    return Stream.of(
            Stream.of("auto"),
            Arrays.stream(values()).map(format -> format.label),
            ALIASES.keySet().stream().sorted())
        .flatMap(names -> names)
        .toList();
  }

  /**
   * Reads a file in the format with a name, or for {@code auto} in the one that it seems to have.
   */
  static GraphFile read(TextFile file, String name, Reading reading) {
    if (file.text().isBlank()) {
      throw file.error("it is empty");
    }
    ForeignFormats.refuse(file);
    GraphBuilder graph = new GraphBuilder(file, reading);
    return Arrays.stream(values())
        .filter(format -> format.label.equals(name) || ALIASES.get(name) == format)
        .findFirst()
        .orElseGet(() -> detect(file, graph))
        .read(file, graph);
  }

  /** The format whose own keywords a file shows. */
  static Optional<GraphFormat> bySignature(TextFile file) {
    return Arrays.stream(values())
        .filter(format -> !format.signature.isEmpty() && file.shows(format.signature))
        .findFirst();
  }

  private static GraphFormat detect(TextFile file, GraphBuilder graph) {
    Optional<GraphFormat> shown = bySignature(file);
    NetworkFormat.bySignature(file)
        .filter(network -> shown.isEmpty() || network == NetworkFormat.CNF)
        .ifPresent(
            network -> {
              throw file.error(
                  "this is "
                      + network.description()
                      + ", not a graph. Use --model markov-network --file");
            });
    return shown
        .or(
            () ->
                Arrays.stream(values())
                    .filter(format -> Line.words(format.extensions).contains(file.extension()))
                    .findFirst())
        .or(
            () ->
                Optional.of(METIS)
                    .filter(
                        metis ->
                            file.extension().equals("graph")
                                && PlainText.isReadable(METIS, file, graph.reading())))
        .orElseGet(() -> PlainText.detect(file, graph));
  }

  GraphFile read(TextFile file, GraphBuilder graph) {
    reader.accept(file, graph);
    return graph.build(label);
  }
}
