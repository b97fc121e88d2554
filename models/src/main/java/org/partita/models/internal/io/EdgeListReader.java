package org.partita.models.internal.io;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Edge lists from SNAP and NetworkX, and CSV or TSV tables of edges. */
final class EdgeListReader {
  private static final Pattern SOURCE =
      Pattern.compile(
          "(source|src|from|start|tail)(node|vertex|person|n)?(id)?|(node|vertex|id|v|n)[1a]|u|i|row");
  private static final Pattern TARGET =
      Pattern.compile(
          "(target|tgt|dst|dest|destination|to|end|head)(node|vertex|person|n)?(id)?|(node|vertex|id|v|n)[2b]|v|j|col|column");
  private static final Pattern WEIGHT =
      Pattern.compile("(edge)?weights?|wt|w|wij|j|jij|coupling|strength|value");
  private static final Pattern DICTIONARY_WEIGHT =
      Pattern.compile("(?i)[{,]\\s*u?['\"]weight['\"]\\s*:\\s*(?:np\\.\\w+\\()?['\"]?([^,})'\"]*)");
  private static final Pattern SNAP_COUNTS =
      Pattern.compile("(?i)#\\s*Nodes:\\s*(\\d{1,18})\\s+Edges:\\s*(\\d{1,18})");

  private final GraphBuilder graph;
  private final Table table;
  private final int source;
  private final int target;
  private final int weight;

  private EdgeListReader(TextFile file, GraphBuilder graph) {
    this.graph = graph;
    this.table = new Table(file, EdgeListReader::isHeader);
    List<String> header = table.header();
    int namedSource = column(header, SOURCE, -1);
    int namedTarget = column(header, TARGET, -1);
    boolean named = namedSource >= 0 && namedTarget >= 0;
    int namedWeight = column(header, WEIGHT, named ? namedTarget : -1);
    int[] others =
        IntStream.range(0, header.size())
            .filter(i -> i != namedWeight && !header.get(i).isEmpty())
            .toArray();
    this.source = named ? namedSource : others.length > 1 ? others[0] : 0;
    this.target = named ? namedTarget : others.length > 1 ? others[1] : 1;
    this.weight = header.isEmpty() && table.width() > 2 ? 2 : namedWeight;
  }

  static void read(TextFile file, GraphBuilder graph) {
    new EdgeListReader(file, graph).read(file);
  }

  /** Single letters name vertices as often as columns, so only the customary pairs count. */
  private static boolean isHeader(List<String> names) {
    int source = column(names, SOURCE, -1);
    int target = column(names, TARGET, -1);
    if (source < 0 || target < 0) {
      return names.size() > 2 && names.contains("weight");
    }
    String pair = names.get(source) + "," + names.get(target);
    boolean couldBeVertices =
        pair.matches("\\w,\\w+|\\w+,\\w|\\w+[12],\\w+|start,end|head,tail|tail,head");
    return !couldBeVertices
        || (names.size() > 2
            && names.stream()
                .noneMatch(name -> name.isEmpty() || name.matches(".*\\d.*\\d|\\d.*|weight\\d+")));
  }

  private static int column(List<String> names, Pattern pattern, int except) {
    int plain = pattern.equals(WEIGHT) ? names.indexOf("weight") : -1;
    return plain >= 0
        ? plain
        : IntStream.range(0, names.size())
            .filter(i -> i != except && pattern.matcher(names.get(i)).matches())
            .findFirst()
            .orElse(-1);
  }

  private void read(TextFile file) {
    for (Line title : table.titles()) {
      graph.warn(
          "line " + title.number() + " was skipped as a title: " + TextFile.quote(title.text()));
    }
    Table.Row first = table.rows().findFirst().orElseThrow();
    if (graph.wantsWeights() && table.header().isEmpty() && table.width() > 3) {
      throw first
          .line()
          .error(
              "there are "
                  + table.width()
                  + " columns and no header. Add one that names source, target and weight, or use --unweighted");
    }
    if (graph.wantsWeights()
        && weight < 0
        && table.header().stream().filter(name -> !name.isEmpty()).count() > 2) {
      graph.warn("no column is named 'weight', so every edge has weight 1");
    }
    table.rows().forEach(this::edge);
    if (table.header().isEmpty()) {
      warnIfHeaderLike(first);
    }
    table
        .commentLikeARow()
        .ifPresent(
            line ->
                graph.warn(
                    "line "
                        + line.number()
                        + ", "
                        + TextFile.quote(line.text())
                        + ", was skipped as a comment. If it is an edge, put its first vertex in double quotes"));
    file.lines().takeWhile(Line::isComment).forEach(this::applySnapCounts);
  }

  private void edge(Table.Row row) {
    List<String> cells = row.cells();
    boolean dictionary = cells.size() == 3 && cells.get(2).startsWith("{");
    // Under a header, empty cells at the end of a row are harmless if they are not needed.
    int least =
        table.header().isEmpty()
            ? table.width()
            : 1 + Math.max(graph.wantsWeights() ? weight : 0, Math.max(source, target));
    if (cells.size() < Math.max(2, least)
        || (cells.size() > table.width() && !dictionary)
        || cells.get(source).isEmpty()
        || cells.get(target).isEmpty()) {
      throw row.line().expected("an edge in " + Math.max(2, table.width()) + " columns");
    }
    if (Line.isSpreadsheetError(cells.get(source)) || Line.isSpreadsheetError(cells.get(target))) {
      throw row.line().expected("two vertices, and no spreadsheet error");
    }
    String given =
        graph.wantsWeights() && weight >= 0 && weight < cells.size()
            ? table.number(row, weight)
            : null;
    if (dictionary) {
      Matcher entry = DICTIONARY_WEIGHT.matcher(cells.get(2));
      given = entry.find() ? entry.group(1) : null;
    }
    graph.edge(row.line(), graph.vertex(cells.get(source)), graph.vertex(cells.get(target)), given);
  }

  private void warnIfHeaderLike(Table.Row first) {
    List<String> ends = first.cells().subList(0, 2);
    if (graph.listed() > 1
        && !ends.stream().allMatch(Line::isNumber)
        && ends.stream()
            .allMatch(end -> Line.isNumber(end) || graph.mentions(graph.vertex(end)) == 1)) {
      graph.warn(
          "line "
              + first.line().number()
              + ", "
              + TextFile.quote(first.line().text())
              + ", was read as an edge. If it is a header or a title, start it with #");
    }
  }

  private void applySnapCounts(Line comment) {
    Matcher counts = SNAP_COUNTS.matcher(comment.text());
    if (counts.lookingAt()) {
      graph.declare(comment.count(counts.group(1), Limits.VERTICES, "the node count"));
      long promised = Long.parseLong(counts.group(2));
      // SNAP counts an undirected edge once or twice, however often it lists it.
      if (promised > graph.listed() && promised != 2 * graph.listed()) {
        graph.expectEntries(comment, promised);
      }
    }
  }
}
