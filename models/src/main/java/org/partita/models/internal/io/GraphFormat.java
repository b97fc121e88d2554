package org.partita.models.internal.io;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.partita.models.internal.hamiltonian.GraphInput;

/**
 * The graph formats, and how each is recognised. Content decides; the extension only helps where
 * content is silent.
 */
enum GraphFormat {
  GRAPHML("graphml", "<graphml[\\s>]", "graphml xml", LibraryFormats::graphMl),
  MATRIX_MARKET("matrix-market", "^\\h*+%+\\h*MatrixMarket", "mtx", HeadedFormats::matrixMarket),
  PAJEK("pajek", "^\\h*+\\*vertices\\b", "paj", HeadedFormats::pajek),
  DIMACS(
      "dimacs",
      "^\\h*+p\\h+(?:edges?|col)\\h+\\d+\\h+\\d",
      "col clq dimacs",
      HeadedFormats::dimacs),
  DIMOD("dimod", "^\\h*+#\\h*vartype\\b", "coo", HeadedFormats::dimod),
  DOT(
      "dot",
      "(?:^|\\*/)\\h*+(?:strict\\s+)?(?:di)?graph\\b\\s*+(?:\"[^\"]*+\"|[^\\s{\\[]*+)\\s*+\\{(?!')",
      "dot gv",
      LibraryFormats::dot),
  GML("gml", "^\\h*+graph\\s*+\\[", "gml", LibraryFormats::gml),
  GRAPH6(
      "graph6",
      "\\A\\s*+(?:>>(?:graph|sparse)6<<|(?::?[?-~]++\\s*+\\n\\s*+)*+:?[?-~]*+\\s*+\\z)",
      "g6 s6 graph6 sparse6",
      LibraryFormats::graph6),
  RUDY("rudy", "(?!)", "rudy rud", HeadedFormats::rudy),
  EDGE_LIST("edge-list", "(?!)", "", EdgeListReader::read);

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
          DIMOD);
  private static final int SNIFFED_CHARACTERS = 1 << 18;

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

  static GraphFormat named(String name) {
    return Arrays.stream(values())
        .filter(format -> format.label.equals(name) || ALIASES.get(name) == format)
        .findFirst()
        .orElseThrow();
  }

  static GraphFormat detect(TextFile file) {
    if (file.text().isBlank()) {
      throw file.error("it is empty");
    }
    String start = file.text().substring(0, Math.min(file.text().length(), SNIFFED_CHARACTERS));
    for (GraphFormat format : values()) {
      if (Pattern.compile(format.signature, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE)
          .matcher(start)
          .find()) {
        return format;
      }
    }
    if (UaiReader.HEADER.matcher(start).find()) {
      throw file.error("this is a UAI network, not a graph. Use --model markov-network --file");
    }
    String extension =
        file.name().toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "").replaceFirst("^.*\\.", "");
    return Arrays.stream(values())
        .filter(format -> Line.words(format.extensions).contains(extension))
        .findFirst()
        .orElseGet(() -> HeadedFormats.looksLikeRudy(file) ? RUDY : EDGE_LIST);
  }

  GraphInput read(TextFile file, boolean weighted) {
    GraphBuilder graph = new GraphBuilder(file, weighted);
    reader.accept(file, graph);
    return graph.build(label);
  }
}
