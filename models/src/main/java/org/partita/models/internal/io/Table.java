package org.partita.models.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Rows of cells separated by tabs, semicolons, commas or spaces, under an optional title and
 * header. The separator and the width are those of most rows near the top.
 */
final class Table {
  static final int MOST_TITLE_LINES = 6;
  private static final int SAMPLED_LINES = 200;
  private static final char SPACES = ' ';

  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+(?:[eE][+-]?\\d+)?");

  /** A line and its cells. A NetworkX attribute dictionary is one last cell. */
  record Row(Line line, List<String> cells) {}

  private final TextFile file;
  private final char separator;
  private final int firstDataLine;
  private final List<String> header;
  private final List<Line> titles;
  private final int width;

  /** The mark that would be taken for a decimal mark, but that may set off thousands here; or 0. */
  private final char doubtfulMark;

  /** {@code isHeader} recognises a row by its {@link #name normalised} cells. */
  Table(TextFile file, Predicate<List<String>> isHeader) {
    this.file = file;
    List<Line> sample = dataLines().limit(SAMPLED_LINES).toList();
    if (sample.isEmpty()) {
      throw file.error("it holds no data");
    }
    this.separator = separatorOf(sample.subList(sample.size() / 2, sample.size()));
    List<Row> rows = sample.stream().map(this::split).toList();
    int start = dataStart(rows, isHeader);
    if (start == rows.size()) {
      throw rows.get(start - 1).line().error("no data follows this header");
    }
    this.firstDataLine = rows.get(start).line().number();
    int cells = rows.get(start).cells().size();
    Optional<List<String>> above =
        start == 0
            ? Optional.empty()
            : Optional.of(names(rows.get(start - 1)))
                .filter(names -> isHeader.test(names) || names.size() == cells);
    this.titles = sample.subList(0, above.isPresent() ? start - 1 : start);
    this.header = above.or(() -> commentedHeader(isHeader, cells)).orElse(List.of());
    this.width = header.isEmpty() ? cells : header.size();
    boolean decimalCommas =
        rows.stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(
                cell ->
                    DECIMAL_COMMA.matcher(cell).matches() && !THOUSANDS.matcher(cell).matches());
    this.doubtfulMark = decimalCommas ? '.' : separator == ';' ? 0 : ',';
  }

  /** The normalised column names, or an empty list. */
  List<String> header() {
    return header;
  }

  /** The lines above the data that were skipped, other than comments and the header. */
  List<Line> titles() {
    return titles;
  }

  int width() {
    return width;
  }

  Stream<Row> rows() {
    return dataLines().filter(line -> line.number() >= firstDataLine).map(this::split);
  }

  /** A cell that should hold a number. One that could mean two numbers is refused. */
  String number(Row row, int column) {
    String cell = row.cells().get(column);
    if (cell.indexOf(doubtfulMark) >= 0 && THOUSANDS.matcher(cell).matches()) {
      throw row.line()
          .error(
              TextFile.quote(cell)
                  + " could hold a decimal mark or a thousands mark. Write numbers with a decimal point, and without thousands marks");
    }
    return cell;
  }

  /**
   * The first comment among the data that could as well be a row, such as one that starts with a
   * hashtag.
   */
  Optional<Line> commentLikeARow() {
    return file.lines()
        .filter(line -> line.number() > firstDataLine && line.isComment())
        .filter(
            line ->
                line.text().matches("(?s)[#%][^\\s#%].*") && split(line).cells().size() == width)
        .findFirst();
  }

  private Stream<Line> dataLines() {
    return file.lines()
        .filter(
            line -> !line.isComment() && !line.text().chars().allMatch(c -> c == ',' || c == ';'));
  }

  /**
   * Data starts below a known header; failing that, below any rows on top that are unlike the rest.
   */
  private static int dataStart(List<Row> rows, Predicate<List<String>> isHeader) {
    int top = Math.min(MOST_TITLE_LINES, rows.size());
    for (int i = 0; i < top && numbers(rows.get(i)) < 2; i++) {
      if (isHeader.test(names(rows.get(i)))) {
        return i + 1;
      }
    }
    Row last = rows.get(rows.size() - 1);
    int start = 0;
    while (start < top - 1
        && numbers(rows.get(start)) == 0
        && unlike(rows.get(start), last, rows.subList(top - 1, rows.size()))) {
      start++;
    }
    return start;
  }

  private static boolean unlike(Row wordsOnly, Row last, List<Row> body) {
    boolean otherWidth =
        wordsOnly.cells().size() != last.cells().size()
            && body.stream().allMatch(row -> row.cells().size() == last.cells().size());
    return otherWidth
        || body.stream()
            .allMatch(row -> numbers(row) >= 2 || (row.cells().size() > 2 && numbers(row) > 0));
  }

  private static long numbers(Row row) {
    return row.cells().stream().filter(Line::isNumber).count();
  }

  /** NumPy writes the header as a comment. */
  private Optional<List<String>> commentedHeader(Predicate<List<String>> isHeader, int cells) {
    return file.lines()
        .takeWhile(line -> line.number() < firstDataLine)
        .filter(Line::isComment)
        .map(
            line ->
                names(
                    split(
                        new Line(
                            file, line.number(), line.text().replaceFirst("^[#%/]+\\s*", "")))))
        .filter(names -> names.size() == cells && isHeader.test(names))
        .reduce((earlier, later) -> later);
  }

  private static List<String> names(Row row) {
    return row.cells().stream().map(Table::name).toList();
  }

  /** A column name in lower case, with letters and digits only. */
  private static String name(String cell) {
    return cell.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]", "");
  }

  private static char separatorOf(List<Line> lines) {
    for (char candidate : new char[] {'\t', ';', ','}) {
      if (2 * lines.stream().filter(line -> separates(candidate, line)).count() > lines.size()) {
        return candidate;
      }
    }
    return SPACES;
  }

  /**
   * A comma may be a decimal comma, and a tab may be mere white space: then a "cell" is several
   * words that end in a number.
   */
  private static boolean separates(char candidate, Line line) {
    List<String> cells = cells(withoutDictionary(line.text()), candidate);
    if (cells.size() < 2) {
      return false;
    }
    boolean runTogether =
        cells.stream()
            .map(Line::words)
            .anyMatch(words -> words.size() > 1 && words.stream().allMatch(Line::isNumber));
    boolean decimalComma =
        candidate == ','
            && line.text().matches("[^,\\s]+\\s+[^,\\s]+\\s+[+-]?\\d+,\\d+([eE][+-]?\\d+)?");
    return !runTogether && !decimalComma;
  }

  private static String withoutDictionary(String text) {
    int brace = text.endsWith("}") ? text.indexOf('{') : -1;
    return brace > 0 ? text.substring(0, brace) : text;
  }

  private Row split(Line line) {
    // Leading tabs mark empty cells, such as the unnamed index column that pandas writes.
    String text =
        separator == '\t' && !Line.isNumber(line.words().isEmpty() ? "" : line.words().get(0))
            ? line.raw().stripTrailing()
            : line.text();
    int remark = separator == SPACES ? text.indexOf(" #") : -1;
    text = remark < 0 ? text : text.substring(0, remark).strip();
    String plain = withoutDictionary(text);
    List<String> cells = cells(plain, separator);
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    if (plain.length() < text.length()) {
      cells.add(text.substring(plain.length()));
    }
    return new Row(line, cells);
  }

  private static List<String> cells(String text, char separator) {
    if (separator == SPACES && text.indexOf('"') < 0) {
      return Line.words(text);
    }
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length()
          || (!quoted
              && (separator == SPACES
                  ? Character.isWhitespace(text.charAt(i))
                  : text.charAt(i) == separator))) {
        if (separator != SPACES || !cell.isEmpty()) {
          cells.add(cell.toString().strip());
        }
        cell.setLength(0);
      } else if (text.charAt(i) != '"') {
        cell.append(text.charAt(i));
      } else if (quoted && text.startsWith("\"\"", i)) {
        cell.append(text.charAt(i++));
      } else {
        quoted = !quoted;
      }
    }
    return cells;
  }
}
