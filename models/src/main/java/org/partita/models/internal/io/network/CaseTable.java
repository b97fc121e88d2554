package org.partita.models.internal.io.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.models.internal.io.Cells;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Warnings;

/**
 * Reads a table with a column for each variable and a row for each case. Unlike in other tables, a
 * row of empty cells counts: it is a case that observes nothing.
 */
final class CaseTable {
  private static final int UNOBSERVED = -1;

  /** A dash and "none" are left out, since they could be meant as states. */
  private static final Pattern MISSING = Pattern.compile("(?i)[?*.]?|n/?a|#N/A|<NA>|nan|null");

  /** What R, pandas and people call a column that names the rows. */
  private static final Pattern ROW_NAMES =
      Pattern.compile("(?i)case|id|index|row|Unnamed: 0(?:\\.\\d+)?|\\.\\.\\.1");

  /** The column of a variable. It remembers the value of each spelling that it has met. */
  private record Column(int place, int variable, Names states, Map<String, Integer> values) {}

  private final Evidence shared;
  private final Names variables;
  private final Warnings warnings;
  private final CaseHeader header;
  private final List<Line> rows;
  private final List<String> headings;

  private CaseTable(TextFile file, Evidence shared) {
    this.shared = shared;
    this.variables = new Names(shared.names());
    this.warnings = new Warnings(file);
    this.header = CaseHeader.find(file, variables, warnings);
    this.rows = rows(file);
    this.headings =
        lacksCorner()
            ? Stream.concat(Stream.of(""), header.headings().stream()).toList()
            : header.headings();
  }

  static CaseFile read(TextFile file, Evidence shared) {
    CaseTable table = new CaseTable(file, shared);
    List<Column> columns = table.columns();
    if (table.rows.isEmpty()) {
      throw table.header.line().error("no case follows this header");
    }
    table.warnOfEmptyRows();
    return new CaseFile(
        IntStream.range(0, table.rows.size())
            .mapToObj(row -> table.observations(row, columns))
            .toList(),
        table.warnings.list());
  }

  /** A spreadsheet may also write such rows as mere padding. */
  private void warnOfEmptyRows() {
    rows.stream()
        .filter(line -> line.raw().chars().allMatch(c -> c == header.separator() || c == ' '))
        .findFirst()
        .ifPresent(
            line ->
                warnings.add(
                    "each row of empty cells, such as line "
                        + line.number()
                        + ", was read as a case that observes nothing"));
  }

  private List<String> cells(Line line) {
    return Cells.split(line.raw(), header.separator());
  }

  private String cell(int row, int place) {
    List<String> cells = cells(rows.get(row));
    return place < cells.size() ? cells.get(place) : "";
  }

  private List<Line> rows(TextFile file) {
    List<Line> below =
        file.allLines()
            .filter(line -> line.number() > header.line().number() && !isRemark(line))
            .toList();
    if (header.headings().size() > 1) {
      return below.stream()
          .filter(line -> !line.raw().isBlank() || cells(line).size() > 1)
          .toList();
    }
    // A table of one column has no other way to write an empty cell than a blank line.
    int last = file.lastLine();
    if (below.stream().anyMatch(line -> line.number() > last)) {
      warnings.add(
          "blank lines at the end were skipped. Write NA for a case that observes nothing");
    }
    return below.stream().filter(line -> line.number() <= last).toList();
  }

  /** A comment that has the shape of a row is taken for one, since a state may start with '#'. */
  private boolean isRemark(Line line) {
    return line.isComment()
        && (cells(line).size() != header.headings().size()
            || (cells(line).size() == 1 && !isStateOfFirstVariable(cells(line).get(0))));
  }

  private boolean isStateOfFirstVariable(String cell) {
    return variables.meanings(header.headings().get(0)).stream()
        .anyMatch(variable -> new Names(shared.valuesOf(variable)).has(cell));
  }

  /** R leaves its column of row numbers out of the header. They must not be readable as states. */
  private boolean lacksCorner() {
    return !rows.isEmpty()
        && rows.stream().allMatch(line -> cells(line).size() == header.headings().size() + 1)
        && countsRows(0)
        && !isStateOfFirstVariable(cell(rows.size() - 1, 0));
  }

  private boolean countsRows(int place) {
    double first = FileNumbers.parse(cell(0, place));
    return (first == 0 || first == 1)
        && IntStream.range(0, rows.size())
            .allMatch(row -> FileNumbers.parse(cell(row, place)) == first + row);
  }

  private List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    Map<Integer, Integer> places = new HashMap<>();
    for (int place = 0; place < headings.size(); place++) {
      String heading = headings.get(place);
      List<Integer> meanings = variables.meanings(heading);
      if (meanings.isEmpty()) {
        skip(place);
        continue;
      } else if (meanings.size() > 1) {
        throw headerError(place, couldMean(heading, meanings, variables));
      }
      int variable = meanings.get(0);
      Integer earlier = places.put(variable, place);
      if (earlier != null) {
        throw headerError(
            place,
            "the variable "
                + TextFile.quote(heading)
                + " already has column "
                + (earlier + 1)
                + ". The header must name each variable once");
      }
      columns.add(
          new Column(place, variable, new Names(shared.valuesOf(variable)), new HashMap<>()));
    }
    if (columns.isEmpty()) {
      throw header.line().error("the header names no variable");
    }
    return columns;
  }

  /** A column that is no variable must be empty and unnamed, or else name the rows. */
  private void skip(int place) {
    String heading = headings.get(place);
    if (heading.isEmpty()
        && IntStream.range(0, rows.size()).allMatch(row -> cell(row, place).isEmpty())) {
      return;
    } else if (heading.isEmpty() && (place > 0 || repeatsCells(place))) {
      throw headerError(place, "this column holds values, but the header names no variable for it");
    } else if (!heading.isEmpty() && !ROW_NAMES.matcher(heading).matches()) {
      throw headerError(
          place,
          "the network has no variable " + TextFile.quote(heading) + variables.hint(heading));
    } else if (!rows.isEmpty() && !countsRows(place)) {
      warnings.add(
          column(place)
              + " was taken for the names of the rows, and not used. Cases are numbered from 1");
    }
  }

  private boolean repeatsCells(int place) {
    Set<String> seen = new HashSet<>();
    return !IntStream.range(0, rows.size()).allMatch(row -> seen.add(cell(row, place)));
  }

  private Observations observations(int row, List<Column> columns) {
    List<String> cells = cells(rows.get(row));
    // A short row may have been cut off, or have lost a cell anywhere.
    if (cells.size() <= columns.get(columns.size() - 1).place
        || !cells.stream().skip(headings.size()).allMatch(String::isEmpty)) {
      throw rows.get(row)
          .error(
              "row "
                  + (row + 1)
                  + " has "
                  + cells.size()
                  + (cells.size() == 1 ? " cell" : " cells")
                  + ", but the header has "
                  + headings.size()
                  + ". Give each column one cell, which is empty or NA if it is unobserved");
    }
    Observations.Builder observed = new Observations.Builder();
    for (Column column : columns) {
      int value =
          column.values.computeIfAbsent(cells.get(column.place), cell -> value(row, column, cell));
      if (value != UNOBSERVED) {
        observed.add(column.variable, value);
      }
    }
    return observed.build();
  }

  private int value(int row, Column column, String cell) {
    List<Integer> meanings = cell.isEmpty() ? List.of() : column.states.meanings(cell);
    boolean missing = MISSING.matcher(cell).matches();
    if (meanings.isEmpty() && missing) {
      return UNOBSERVED;
    } else if (meanings.isEmpty()) {
      throw error(
          row,
          column,
          "the variable has no state " + TextFile.quote(cell) + column.states.hint(cell));
    }
    int value = meanings.get(0);
    if (meanings.size() > 1 || (missing && !cell.equals(column.states.get(value)))) {
      throw error(
          row,
          column,
          couldMean(cell, meanings, column.states) + (missing ? " or no observation" : ""));
    } else if (shared.contradicts(column.variable, value)) {
      throw error(row, column, "the variable" + CaseFile.CONTRADICTION);
    }
    shared.requireShown(column.variable, problem -> error(row, column, problem));
    return value;
  }

  private static String couldMean(String cell, List<Integer> meanings, Names names) {
    return TextFile.quote(cell)
        + " could mean "
        + meanings.stream()
            .map(names::get)
            .map(TextFile::quote)
            .collect(Collectors.joining(" or "));
  }

  private String column(int place) {
    String heading = headings.get(place);
    return "column "
        + (place + 1)
        + (heading.isEmpty() ? "" : " (" + TextFile.quote(heading) + ")");
  }

  private BadInputException headerError(int place, String problem) {
    return header.line().error("header row, column " + (place + 1) + ": " + problem);
  }

  private BadInputException error(int row, Column column, String problem) {
    return rows.get(row).error("row " + (row + 1) + ", " + column(column.place) + ": " + problem);
  }
}
