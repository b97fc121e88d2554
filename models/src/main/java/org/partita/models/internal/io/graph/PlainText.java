package org.partita.models.internal.io.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.models.internal.io.Cells;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.Table;
import org.partita.models.internal.io.TextFile;

/**
 * Tells apart the formats that are only rows of numbers or names. A file that is a fair edge list
 * stays one, with a warning if it could be something else. Any other doubt is an error.
 */
final class PlainText {
  private final TextFile file;
  private final GraphBuilder graph;
  private final Cells cells;

  private PlainText(TextFile file, GraphBuilder graph) {
    this.file = file;
    this.graph = graph;
    this.cells = new Cells(file);
  }

  static GraphFormat detect(TextFile file, GraphBuilder graph) {
    if (!graph.reading().columns().isEmpty()
        || file.shows(EdgeListReader.TWO_SIDES)
        || DeclaredSizes.of(file).isPresent()) {
      return GraphFormat.EDGE_LIST;
    }
    LookAlikes.checkTgf(file, graph);
    LookAlikes.checkLgl(file, graph);
    return new PlainText(file, graph).detect();
  }

  private GraphFormat detect() {
    if (AdjacencyListReader.hasColons(cells) && !cells.sample().get(0).cell(0).startsWith("(")) {
      return GraphFormat.ADJACENCY_LIST;
    }
    Optional<MatrixText.Square> square = MatrixText.square(cells);
    if (square.filter(MatrixText.Square::labelled).isPresent()) {
      MatrixFlaws.refuseTotals(square.get().matrix());
      return GraphFormat.MATRIX;
    } else if (square.isEmpty()) {
      MatrixFlaws.refuse(cells);
    }
    if (cells.sample().stream()
        .limit(Table.MOST_TITLE_LINES)
        .anyMatch(row -> EdgeColumns.isHeader(row.cells().stream().map(Table::name).toList()))) {
      return Headers.firstNumbers(file).filter(this::isRudy).isPresent()
          ? GraphFormat.RUDY
          : GraphFormat.EDGE_LIST;
    }
    return square.isPresent() ? besideMatrix(square.get()) : list();
  }

  private GraphFormat besideMatrix(MatrixText.Square square) {
    boolean fairMatrix =
        square.matrix().givesPairsOnce() || (graph.addsRepeats() && graph.wantsWeights());
    if (square.cellsInRow() > 3) {
      return fairMatrix || !(holdsEdges() || isMetis()) ? GraphFormat.MATRIX : list();
    } else if (square.cellsInRow() > 1 && hasVertexNumbers()) {
      GraphFormat list = list();
      if (!fairMatrix || isReadable(list)) {
        if (fairMatrix) {
          graph.warn(
              "it was read as a list of edges, but it is also a valid matrix. For that, use --format matrix");
        }
        return list;
      }
    }
    graph.warn("it was read as a matrix. If its rows are edges, use --format edge-list");
    return GraphFormat.MATRIX;
  }

  private GraphFormat list() {
    Optional<Line> first =
        Headers.firstNumbers(file)
            .filter(line -> line.words().stream().allMatch(FileNumbers::isDigits));
    if (first.isPresent() && isMetis()) {
      if (first.get().words().size() == 2 && isReadable(GraphFormat.RUDY)) {
        throw first
            .get()
            .error(
                "this could be a METIS graph, or a list of edges under their counts, or a plain list of edges. Say which with --format metis, --format rudy or --format edge-list");
      } else if (!isReadable(GraphFormat.EDGE_LIST)
          || cells.sample().stream().anyMatch(row -> row.width() > 3)) {
        return GraphFormat.METIS;
      }
      graph.warn(
          "it was read as a list of edges, but it is also a valid METIS graph. For that, use --format metis");
    }
    if (first.filter(this::isRudy).isPresent()) {
      return GraphFormat.RUDY;
    }
    if (first.filter(this::isSizeLine).isPresent()) {
      return GraphFormat.MATRIX_MARKET;
    }
    if (cells.sample().stream().anyMatch(row -> row.width() > 2)
        && AdjacencyListReader.isMutual(cells)) {
      if (cells.sample().stream().anyMatch(row -> row.width() != 3)) {
        return GraphFormat.ADJACENCY_LIST;
      }
      graph.warn(
          "it was read as a list of edges, but it is also a valid adjacency list. For that, use --format adjacency-list");
    }
    refuseRectangle();
    return GraphFormat.EDGE_LIST;
  }

  /**
   * Two counts above lines of three words are a header. Above lines of two they may be an edge, and
   * if both readings fit, the user must say.
   */
  private boolean isRudy(Line first) {
    if (first.words().size() != 2 || !first.words().stream().allMatch(FileNumbers::isDigits)) {
      return false;
    }
    List<String> next = Headers.after(first).findFirst().map(Line::words).orElse(List.of());
    if (next.size() == 3 && next.stream().allMatch(FileNumbers::isNumber)) {
      return true;
    }
    long vertices = Long.parseLong(first.words().get(0));
    if (vertices > 0
        && isFollowedBy(first, Long.parseLong(first.words().get(1)), vertices, vertices)) {
      throw first.error(
          TextFile.quote(first.text())
              + " could be an edge, or the counts of vertices and edges. Say which with --format edge-list or --format rudy");
    }
    return false;
  }

  /**
   * {@code N N M} above M entries may also be a field of M at vertex N, but a field is written like
   * the other weights.
   */
  private boolean isSizeLine(Line first) {
    long[] sizes = first.words().stream().mapToLong(Long::parseLong).toArray();
    if (sizes.length != 3 || sizes[2] == 0 || !isFollowedBy(first, sizes[2], sizes[0], sizes[1])) {
      return false;
    }
    boolean likeTheRest =
        Headers.after(first)
            .allMatch(line -> line.words().size() == 3 && line.words().get(2).matches("[+-]?\\d+"));
    if (sizes[0] != sizes[1]) {
      if (!likeTheRest) {
        graph.warn(
            "line "
                + first.number()
                + " was read as an edge. If it gives the sizes of a matrix, start the file with a Matrix Market banner and use --format bipartite");
      }
      return false;
    } else if (likeTheRest) {
      throw first.error(
          TextFile.quote(first.text())
              + " could be a field, or the sizes of a matrix. Say which with --format edge-list or --format matrix-market");
    }
    graph.warn(
        "line "
            + first.number()
            + " was read as the sizes of a matrix. If it is a field, use --format edge-list");
    return true;
  }

  /** Whether exactly so many lines follow, with their first two numbers within some limits. */
  private boolean isFollowedBy(Line first, long count, long rows, long columns) {
    return count <= file.text().length()
        && Headers.after(first)
                .limit(count + 1)
                .takeWhile(
                    line ->
                        line.words().size() > 1
                            && FileNumbers.parse(line.words().get(0)) <= rows
                            && FileNumbers.parse(line.words().get(1)) <= columns)
                .count()
            == count
        && Headers.after(first).limit(count + 1).count() == count;
  }

  private boolean isMetis() {
    return Headers.firstNumbers(file)
            .filter(
                first ->
                    first.words().size() > 1
                        && FileNumbers.parse(first.words().get(1)) > 0
                        && FileNumbers.parse(first.words().get(0)) <= file.text().length())
            .isPresent()
        && isReadable(GraphFormat.METIS);
  }

  private boolean isReadable(GraphFormat format) {
    return isReadable(format, file, graph.reading());
  }

  static boolean isReadable(GraphFormat format, TextFile file, Reading reading) {
    try {
      format.read(file, new GraphBuilder(file, reading));
      return true;
    } catch (BadInputException unreadable) {
      return false;
    }
  }

  /** The first two cells of the rows that are as wide as the last and hold only numbers. */
  private static List<List<Double>> ends(Cells cells) {
    int width = cells.sample().get(cells.sample().size() - 1).width();
    return cells.sample().stream()
        .filter(
            row ->
                row.width() == width
                    && width > 1
                    && row.cells().stream().allMatch(FileNumbers::isNumber))
        .map(row -> Stream.of(row.cell(0), row.cell(1)).map(FileNumbers::parse).sorted().toList())
        .toList();
  }

  private boolean hasVertexNumbers() {
    return ends(cells).stream().flatMap(List::stream).allMatch(FileNumbers::isWhole);
  }

  /**
   * The first two columns of a matrix hold fractions, or else very few values in pairs that repeat.
   */
  private boolean holdsEdges() {
    List<List<Double>> ends = ends(cells);
    return hasVertexNumbers()
        && (ends.stream().flatMap(List::stream).distinct().count() > 3
            || (ends.stream().distinct().count() == ends.size()
                && ends.stream().noneMatch(pair -> pair.get(0).equals(pair.get(1)))));
  }

  private void refuseRectangle() {
    List<List<Double>> ends = ends(cells);
    int width = cells.sample().get(cells.sample().size() - 1).width();
    boolean fractions = ends.stream().flatMap(List::stream).anyMatch(end -> end != Math.rint(end));
    boolean allDiffer = ends.stream().flatMap(List::stream).distinct().count() == 2L * ends.size();
    if ((width > 3 && !ends.isEmpty() && !holdsEdges())
        || (fractions && allDiffer && ends.size() > 1)) {
      throw file.error(
          "these rows look like a matrix that is not square. Is it cut short? Use --format bipartite for the weights between two layers, or --format edge-list if each row is an edge");
    } else if (fractions
        || (width == 3
            && ends.size() > 3
            && ends.stream().flatMap(List::stream).allMatch(end -> Math.abs(end) <= 1))) {
      graph.warn(
          "its first two columns were read as the names of vertices. If it is a matrix of weights between two layers, use --format bipartite");
    }
  }

  /** For a message: the other formats that some rows could be in, if any. */
  static String otherReadings(Cells cells) {
    boolean names =
        cells.sample().stream()
            .allMatch(
                row ->
                    new HashSet<>(row.cells()).size() == row.width()
                        && row.cells().stream()
                            .allMatch(
                                cell ->
                                    FileNumbers.isDigits(cell)
                                        || !(FileNumbers.isNumber(cell)
                                            || cell.isEmpty()
                                            || cell.startsWith("{"))));
    boolean even = cells.sample().stream().map(Cells.Row::width).distinct().count() == 1;
    return (names
            ? ". If each line is a vertex and its neighbours, use --format adjacency-list"
            : "")
        + (even && ends(cells).size() == cells.sample().size()
            ? ". If it is a matrix of weights between two layers, use --format bipartite"
            : "");
  }
}
