package org.partita.models.internal.io;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jgrapht.alg.util.Pair;
import org.jgrapht.alg.util.Triple;
import org.jgrapht.nio.EventDrivenImporter;
import org.jgrapht.nio.dot.DOTEventDrivenImporter;
import org.jgrapht.nio.gml.GmlEventDrivenImporter;
import org.jgrapht.nio.graph6.Graph6Sparse6EventDrivenImporter;
import org.jgrapht.nio.graphml.GraphMLEventDrivenImporter;
import org.jspecify.annotations.Nullable;
import org.partita.api.RefusalException;

/** GML, GraphML, DOT, graph6 and sparse6, parsed by JGraphT and checked where it is lenient. */
final class LibraryFormats {
  private static final Pattern PLAIN_DOCTYPE = Pattern.compile("<!DOCTYPE[^\\[>]*>");
  private static final Pattern POSITION =
      Pattern.compile(
          "(?:line |lineNumber: )(\\d{1,9})\\b[:;]?\\s*(?:columnNumber: )?\\d*;?\\s*(.*)");

  private static final String QUOTED_WEIGHT = "quotedweight";

  private LibraryFormats() {}

  /** An edge as the library reports it, with the text of its weight once that arrives. */
  private static final class Edge {
    final String source;
    final String target;
    @Nullable String weight;

    Edge(Object source, Object target) {
      this.source = source.toString();
      this.target = target.toString();
    }

    static Edge ofPair(Pair<?, ?> ends) {
      return new Edge(ends.getFirst(), ends.getSecond());
    }

    static Edge ofTriple(Triple<?, ?, ?> ends) {
      return new Edge(ends.getFirst(), ends.getSecond());
    }
  }

  static void gml(TextFile file, GraphBuilder graph) {
    checkNesting(file, "\\[", "]");
    String text = quoteWeights(file.text().toLowerCase(Locale.ROOT), "\\s+");
    List<Edge> edges = parse(file, text, new GmlEventDrivenImporter(), Edge::ofTriple, graph);
    int[] lines = linesOf(text, "\\bedge\\s*\\[");
    if (lines.length != edges.size()) {
      throw file.error(
          "of its "
              + lines.length
              + " edges, only "
              + edges.size()
              + " have a whole-number source and target");
    }
    if (graph.wantsWeights()
        && edges.stream().allMatch(edge -> edge.weight == null)
        && Pattern.compile("edge\\s*\\[[^\\]]*\\bvalue\\b").matcher(text).find()) {
      graph.warn("its edges have a 'value' but no 'weight', so every edge has weight 1");
    }
    add(file, graph, edges, lines);
  }

  static void dot(TextFile file, GraphBuilder graph) {
    checkNesting(file, "\\{", "}");
    String text = quoteWeights(file.text(), "\\s*=\\s*");
    add(
        file,
        graph,
        parse(file, text, new DOTEventDrivenImporter(), Edge::ofPair, graph),
        linesOf(text, "--|->"));
  }

  static void graphMl(TextFile file, GraphBuilder graph) {
    // With no document type there are no entities, so nothing outside the file can be fetched.
    String text =
        PLAIN_DOCTYPE
            .matcher(file.text())
            .replaceFirst(doctype -> doctype.group().replaceAll("[^\n]", ""));
    if (text.contains("<!DOCTYPE")) {
      throw file.error(
          file.lineAt(file.text().lastIndexOf("<!DOCTYPE")),
          "XML entities are not supported; remove the DOCTYPE");
    }
    checkNesting(file, "<graph[\\s>]", "</graph>");
    text = text.replaceFirst("\\A(\\s*)<\\?xml[^>]*>", "$1");
    if (text.contains("<hyperedge")) {
      throw file.error(
          file.lineAt(file.text().indexOf("<hyperedge")), "hyperedges are not supported");
    }
    if (linesOf(text, "</graph>\\s*<graph[\\s>]").length > 0) {
      throw file.error("it holds several graphs; keep one");
    }
    GraphMLEventDrivenImporter importer = new GraphMLEventDrivenImporter();
    importer.setSchemaValidation(false);
    add(file, graph, parse(file, text, importer, Edge::ofTriple, graph), linesOf(text, "<edge\\s"));
  }

  static void graph6(TextFile file, GraphBuilder graph) {
    List<Line> lines = file.lines().limit(2).toList();
    if (lines.size() != 1) {
      throw file.error(
          "a graph6 or sparse6 file must hold one graph, on one line. If it is in another format, name that with --format");
    }
    Line line = lines.get(0);
    String code = line.text().replaceFirst("^>>(graph|sparse)6<<", "");
    boolean sparse = code.startsWith(":");
    String digits = code.substring(sparse ? 1 : 0);
    int sizeFrom = digits.startsWith("~~") ? 2 : digits.startsWith("~") ? 1 : 0;
    int sizeTo = sizeFrom == 0 ? 1 : 4 * sizeFrom;
    if (digits.length() < sizeTo || !digits.chars().allMatch(c -> c >= '?' && c <= '~')) {
      throw line.expected("a graph6 or sparse6 code");
    }
    long size =
        digits
            .substring(sizeFrom, sizeTo)
            .chars()
            .asLongStream()
            .reduce(0, (value, c) -> 64 * value + c - '?');
    long vertices = Limits.VERTICES.check((double) size, file.at(line.number()));
    if (!sparse && digits.length() - sizeTo != (vertices * (vertices - 1) / 2 + 5) / 6) {
      throw line.error(
          "this graph6 code has the wrong length for its "
              + vertices
              + " vertices. If it is in another format, name that with --format");
    }
    for (Edge edge :
        parse(file, code, new Graph6Sparse6EventDrivenImporter(), Edge::ofPair, graph)) {
      graph.edge(line, graph.vertex(edge.source), graph.vertex(edge.target), null);
    }
  }

  /**
   * The library's numbers have no exponent, so it would read 1e-5 as 1. As strings under another
   * key, weights pass through whole.
   */
  private static String quoteWeights(String text, String equals) {
    return Pattern.compile("(?i)\"[^\"]*+\"|\\bweight(" + equals + ")([\\w.+-]+)")
        .matcher(text)
        .replaceAll(found -> found.group(1) == null ? "$0" : QUOTED_WEIGHT + "$1\"$2\"");
  }

  private static <V, E> List<Edge> parse(
      TextFile file,
      String text,
      EventDrivenImporter<V, E> importer,
      Function<E, Edge> asEdge,
      GraphBuilder graph) {
    List<Edge> edges = new ArrayList<>();
    IdentityHashMap<E, Edge> reported = new IdentityHashMap<>();
    importer.addVertexConsumer(vertex -> graph.vertex(vertex.toString()));
    importer.addEdgeConsumer(ends -> edges.add(reported.computeIfAbsent(ends, asEdge)));
    importer.addEdgeAttributeConsumer(
        (key, value) -> {
          Edge edge = reported.get(key.getFirst());
          if (edge != null
              && (key.getSecond().equalsIgnoreCase("weight")
                  || key.getSecond().equals(QUOTED_WEIGHT))) {
            edge.weight = value.getValue();
          }
        });
    try {
      importer.importInput(new StringReader(text));
    } catch (RefusalException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      Matcher position = POSITION.matcher(e + "\n" + e.getCause());
      throw position.find()
          ? file.error(
              Integer.parseInt(position.group(1)),
              "it is damaged or cut short here: " + TextFile.quote(position.group(2)))
          : file.error(
              "it is damaged or cut short: " + TextFile.quote(String.valueOf(e.getMessage())));
    }
    return edges;
  }

  /**
   * The library gives no positions, so edges are matched to the lines where their syntax occurs.
   */
  private static void add(TextFile file, GraphBuilder graph, List<Edge> edges, int[] lines) {
    for (int i = 0; i < edges.size(); i++) {
      Edge edge = edges.get(i);
      Line line = new Line(file, lines.length == 0 ? 1 : lines[Math.min(i, lines.length - 1)], "");
      for (String end : List.of(edge.source, edge.target)) {
        if (!graph.knows(end)) {
          throw line.error(
              "an edge ends at " + TextFile.quote(end) + ", which is not a declared node");
        }
      }
      graph.edge(line, graph.vertex(edge.source), graph.vertex(edge.target), edge.weight);
    }
    if (graph.isEmpty()) {
      throw file.error(
          "found no vertex in it. If it is in another format, name that with --format");
    }
  }

  private static int[] linesOf(String text, String syntax) {
    IntStream.Builder lines = IntStream.builder();
    int line = 1;
    for (Matcher found = Pattern.compile("\n|" + syntax).matcher(text); found.find(); ) {
      if (!found.group().equals("\n")) {
        lines.add(line);
      }
      line += (int) found.group().chars().filter(c -> c == '\n').count();
    }
    return lines.build().toArray();
  }

  private static void checkNesting(TextFile file, String open, String close) {
    int depth = 0;
    for (Matcher bracket = Pattern.compile("(" + open + ")|" + close).matcher(file.text());
        bracket.find(); ) {
      depth = Math.max(0, depth + (bracket.group(1) == null ? -1 : 1));
      if (depth > Limits.NESTING) {
        throw file.error(
            file.lineAt(bracket.start()), "it is nested more than " + Limits.NESTING + " deep");
      }
    }
  }
}
