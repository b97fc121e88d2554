package org.partita.models.internal.io;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.hamiltonian.Convention;

/**
 * The line-based graph formats that announce themselves with a header. Any title above the header
 * is skipped.
 */
final class HeadedFormats {
  private static final Pattern VARTYPE =
      Pattern.compile("(?i)#\\s*vartype\\s*[:=]\\s*(SPIN|BINARY)");
  private static final Pattern TWO_COUNTS = Pattern.compile("\\d{1,18}\\s+\\d{1,18}");

  private HeadedFormats() {}

  private static Line header(TextFile file, String start, String form) {
    Pattern pattern = Pattern.compile(start, Pattern.CASE_INSENSITIVE);
    return file.lines()
        .filter(line -> pattern.matcher(line.text()).lookingAt())
        .findFirst()
        .orElseThrow(
            () ->
                file.error(
                    "found no header line of the form "
                        + form
                        + ". If it is in another format, name that with --format"));
  }

  private static Stream<Line> after(Line header) {
    return header
        .file()
        .lines()
        .filter(line -> line.number() > header.number() && !line.isComment());
  }

  static void dimacs(TextFile file, GraphBuilder graph) {
    String form = "'p edge VERTICES EDGES'";
    Line header = header(file, "p\\s+(edges?|col)\\s", form);
    List<String> counts = header.words(4, 4, form);
    graph.declare(header.count(counts.get(2), Limits.VERTICES, "the vertex count"));
    long promised = header.whole(counts.get(3), 0, Long.MAX_VALUE, "the edge count");
    int width = 0;
    boolean vertexWeights = false;
    for (Iterator<Line> lines = file.lines().iterator(); lines.hasNext(); ) {
      Line line = lines.next();
      List<String> words = line.words();
      String kind = words.get(0).toLowerCase(Locale.ROOT);
      if (kind.equals("e")) {
        width = width == 0 ? Math.max(3, Math.min(4, words.size())) : width;
        graph.numberedEdge(
            line,
            line.words(width, width, width == 3 ? "'e U V'" : "'e U V WEIGHT'").subList(1, width));
      } else if (kind.equals("n")) {
        vertexWeights = true;
      } else if (line.number() > header.number() && !kind.startsWith("c") && !line.isComment()) {
        throw line.expected("an edge 'e U V' or a comment 'c ...'");
      }
    }
    if (vertexWeights) {
      graph.warn("the vertex weights on its 'n' lines are ignored");
    }
    if (promised > 0 && promised == 2 * graph.listed()) {
      graph.warn(
          "the header promises "
              + promised
              + " edges and the file holds half as many; it is taken to count both directions");
    } else if (2 * promised != graph.listed()) {
      graph.expectEntries(header, promised);
    }
  }

  static void matrixMarket(TextFile file, GraphBuilder graph) {
    String form = "'%%MatrixMarket matrix coordinate real|integer|pattern general|symmetric'";
    Line banner = header(file, "%+\\s*MatrixMarket", form);
    Matcher kind =
        Pattern.compile(
                "(?i)%+\\s*MatrixMarket\\s+matrix\\s+coordinate\\s+(real|double|integer|pattern)\\s+(general|symmetric)")
            .matcher(banner.text());
    if (!kind.matches()) {
      throw banner.expected(form);
    }
    int width = kind.group(1).equalsIgnoreCase("pattern") ? 2 : 3;
    Line size =
        after(banner)
            .findFirst()
            .orElseThrow(() -> banner.error("the file ends before the matrix's size"));
    List<String> counts = size.words(3, 3, "'ROWS COLUMNS ENTRIES'");
    if (!counts.get(0).equals(counts.get(1))) {
      throw size.error("the matrix of a graph must be square");
    }
    graph.declare(size.count(counts.get(0), Limits.VERTICES, "the row count"));
    after(size)
        .forEach(
            line ->
                graph.numberedEdge(
                    line,
                    line.words(width, width, width == 2 ? "'ROW COLUMN'" : "'ROW COLUMN VALUE'")));
    graph.expectEntries(size, size.whole(counts.get(2), 0, Long.MAX_VALUE, "the entry count"));
  }

  static void pajek(TextFile file, GraphBuilder graph) {
    Line header = header(file, "\\*vertices\\b", "'*Vertices COUNT'");
    int vertices =
        header.count(
            header.words(2, 3, "'*Vertices COUNT'").get(1), Limits.VERTICES, "the vertex count");
    graph.declare(vertices);
    String section = "*vertices";
    int row = 0;
    for (Iterator<Line> lines = after(header).iterator(); lines.hasNext(); ) {
      Line line = lines.next();
      List<String> words = line.words();
      if (words.get(0).startsWith("*")) {
        section = words.get(0).toLowerCase(Locale.ROOT);
        if (!section.matches("\\*((edges|arcs)(list)?|matrix)")) {
          throw line.expected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix");
        }
      } else if (section.equals("*vertices")) {
        graph.numbered(line, words.get(0));
      } else if (section.endsWith("list")) {
        words.stream()
            .skip(1)
            .forEach(other -> graph.numberedEdge(line, List.of(words.get(0), other)));
      } else if (section.equals("*matrix")) {
        line.words(vertices, vertices, "a row of " + vertices + " numbers");
        int u = graph.numbered(line, Integer.toString(++row));
        for (int v = 0; v < vertices; v++) {
          if (line.real(words.get(v), "an entry") != 0) {
            graph.edge(line, u, v, words.get(v));
          }
        }
      } else {
        line.words(2, Integer.MAX_VALUE, "'U V' or 'U V WEIGHT'");
        // Drawing attributes, such as "c Blue", may stand in the weight's place.
        graph.numberedEdge(
            line,
            words.size() > 3 && words.get(2).matches("[a-zA-Z]{1,2}\\d?")
                ? words.subList(0, 2)
                : words);
      }
    }
    if (section.equals("*vertices") || (row > 0 && row < vertices)) {
      throw file.error(
          file.lastLine(),
          "the file ends before its edges do. A graph with none needs an empty *Edges section");
    }
  }

  static void dimod(TextFile file, GraphBuilder graph) {
    String form = "'# vartype=SPIN' or '# vartype=BINARY'";
    Line header = header(file, "#\\s*vartype", form);
    Matcher vartype = VARTYPE.matcher(header.text());
    if (!vartype.matches()) {
      throw header.expected(form);
    }
    graph.adopt(
        vartype.group(1).equalsIgnoreCase("SPIN")
            ? Convention.DIMOD_SPIN
            : Convention.DIMOD_BINARY);
    file.lines()
        .filter(
            line ->
                !line.isComment()
                    && (line.number() > header.number() || Line.isNumber(line.words().get(0))))
        .forEach(
            line -> {
              List<String> words = line.words(3, 3, "'U V BIAS'");
              graph.edge(
                  line, graph.vertex(words.get(0)), graph.vertex(words.get(1)), words.get(2));
            });
    if (graph.listed() == 0) {
      throw header.error("the file ends before its first variable");
    }
  }

  static void rudy(TextFile file, GraphBuilder graph) {
    Line header = header(file, TWO_COUNTS.pattern() + "$", "'VERTICES EDGES'");
    graph.declare(header.count(header.words().get(0), Limits.VERTICES, "the vertex count"));
    int width =
        after(header)
            .findFirst()
            .map(line -> Math.max(2, Math.min(3, line.words().size())))
            .orElse(3);
    after(header)
        .forEach(
            line ->
                graph.numberedEdge(
                    line, line.words(width, width, width == 2 ? "'U V'" : "'U V WEIGHT'")));
    graph.expectEntries(header, Long.parseLong(header.words().get(1)));
  }

  /**
   * Two counts above lines of three words are a header. Above lines of two they may be an edge, and
   * if both readings fit, the user must say.
   */
  static boolean looksLikeRudy(TextFile file) {
    List<Line> start =
        file.lines()
            .filter(line -> !line.isComment())
            .limit(Table.MOST_TITLE_LINES)
            .dropWhile(line -> !Line.isNumber(line.words().get(0)))
            .toList();
    if (start.isEmpty() || !TWO_COUNTS.matcher(start.get(0).text()).matches()) {
      return false;
    }
    Line first = start.get(0);
    if (start.size() > 1
        && start.get(1).words().size() == 3
        && start.get(1).words().stream().allMatch(Line::isNumber)) {
      return true;
    }
    long vertices = Long.parseLong(first.words().get(0));
    long edges = Long.parseLong(first.words().get(1));
    if (vertices > 0
        && edges <= file.text().length()
        && after(first).limit(edges + 1).count() == edges
        && after(first)
            .allMatch(
                line -> line.words().stream().allMatch(word -> Numbers.parse(word) <= vertices))) {
      throw first.error(
          TextFile.quote(first.text())
              + " could be an edge, or the counts of vertices and edges. Say which with --format edge-list or --format rudy");
    }
    return false;
  }
}
