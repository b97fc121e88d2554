package org.partita.models.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Splits the lines of a table into cells, at tabs, semicolons, commas or spaces. The separator is
 * that of most rows near the top. Double quotes and Python's tuples keep a cell together.
 */
public final class Cells {
  static final int SAMPLED_LINES = 200;

  private static final char SPACES = ' ';
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+(?:[eE][+-]?\\d+)?");
  private static final Pattern ENDS_IN_DECIMAL_COMMA =
      Pattern.compile("[^,\\s]++\\s++[^,\\s]++\\s++[+-]?\\d++,\\d++([eE][+-]?\\d+)?");

  /**
   * A line and its cells, without empty ones at its end. A NetworkX attribute dictionary is one
   * last cell.
   */
  public record Row(Line line, List<String> cells) {
    public int width() {
      return cells.size();
    }

    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    long numbers() {
      return cells.stream().filter(FileNumbers::isNumber).count();
    }
  }

  private final TextFile file;
  private final char separator;
  private final int usualWidth;
  private final List<Row> sample;

  /** The mark that would be taken for a decimal mark, but that may set off thousands here; or 0. */
  private final char doubtfulMark;

  public Cells(TextFile file) {
    this.file = file;
    List<Line> lines = dataLines().limit(SAMPLED_LINES).toList();
    if (lines.isEmpty()) {
      throw file.error("it holds no data");
    }
    this.separator = separatorOf(lines.subList(lines.size() / 2, lines.size()));
    this.usualWidth = split(lines.get(lines.size() - 1).text(), separator).size();
    this.sample = lines.stream().map(this::split).toList();
    boolean decimalCommas =
        sample.stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(
                cell ->
                    DECIMAL_COMMA.matcher(cell).matches() && !THOUSANDS.matcher(cell).matches());
    this.doubtfulMark = decimalCommas ? '.' : separator == ';' ? 0 : ',';
  }

  public TextFile file() {
    return file;
  }

  /** The first rows. */
  public List<Row> sample() {
    return sample;
  }

  /** Every row that is neither blank nor a comment. */
  public Stream<Row> rows() {
    return dataLines().map(this::split);
  }

  /** A cell that should hold a number. One that could mean two numbers is refused. */
  public String number(Row row, int column) {
    String cell = row.cell(column);
    if (cell.indexOf(doubtfulMark) >= 0 && THOUSANDS.matcher(cell).matches()) {
      throw row.line()
          .error(
              TextFile.quote(cell)
                  + " could hold a decimal mark or a thousands mark. Write numbers with a decimal point, and without thousands marks");
    }
    return cell;
  }

  private Stream<Line> dataLines() {
    return file.lines().filter(line -> !line.isComment() && !isEmptyRow(line.text()));
  }

  private static boolean isEmptyRow(String text) {
    return (text.charAt(0) == ',' || text.charAt(0) == ';')
        && text.chars().allMatch(c -> c == ',' || c == ';');
  }

  private static char separatorOf(List<Line> lines) {
    for (char candidate : new char[] {'\t', ';', ','}) {
      // The last row of a triangle has one cell, and so no separator.
      long silent =
          lines.stream()
              .filter(
                  line -> FileNumbers.isNumber(line.text()) && line.text().indexOf(candidate) < 0)
              .count();
      if (2 * lines.stream().filter(line -> separates(candidate, line)).count()
          > lines.size() - silent) {
        return candidate;
      }
    }
    return SPACES;
  }

  /**
   * A comma may be a decimal comma, and a tab may be mere white space: then a "cell" is several
   * numbers.
   */
  private static boolean separates(char candidate, Line line) {
    String text = withoutDictionary(withoutBrackets(line.text()));
    List<String> cells = split(text, candidate);
    boolean runTogether =
        cells.stream()
            .map(Line::words)
            .anyMatch(
                words ->
                    words.size() > 1
                        && (words.stream().allMatch(FileNumbers::isNumber)
                            || (candidate == '\t'
                                && words.get(words.size() - 1).startsWith("(")
                                && words.get(0).endsWith(")"))));
    // Digits may be grouped by spaces where semicolons separate, but a semicolon may also just end
    // the line.
    boolean inner =
        candidate == ';'
            && cells.size() > 1
            && !cells.get(1).isEmpty()
            && Line.words(cells.get(0)).size() == 1;
    return cells.size() > 1
        && (inner || !runTogether)
        && !(candidate == ',' && ENDS_IN_DECIMAL_COMMA.matcher(text).matches());
  }

  private static String withoutDictionary(String text) {
    int brace = text.endsWith("}") ? text.indexOf('{') : -1;
    return brace > 0 ? text.substring(0, brace) : text;
  }

  /** Python prints a whole edge as a tuple. */
  private static String withoutBrackets(String text) {
    int last = text.length() - (text.endsWith(",") ? 2 : 1);
    return text.startsWith("(") && closing(text, 0) == last ? text.substring(1, last) : text;
  }

  Row split(Line line) {
    String text = line.text();
    // A leading tab marks an empty cell, unless it only indents a full row of numbers.
    if (separator == '\t'
        && line.raw().startsWith("\t")
        && !(FileNumbers.isNumber(line.words().get(0))
            && split(text, separator).size() >= usualWidth)) {
      text = line.raw().stripTrailing();
    }
    int remark = separator == SPACES ? text.indexOf(" #") : -1;
    text = withoutBrackets(remark < 0 ? text : text.substring(0, remark).strip());
    String plain = withoutDictionary(text);
    List<String> cells = split(plain, separator);
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    if (plain.length() < text.length()) {
      cells.add(text.substring(plain.length()));
    }
    return new Row(line, cells);
  }

  /** Every cell of a line, empty ones included. A space stands for any run of white space. */
  public static List<String> split(String text, char separator) {
    if (text.indexOf('"') < 0 && text.indexOf('(') < 0) {
      return separator == SPACES ? Line.words(text) : splitAtEach(text, separator);
    }
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    boolean balanced = true;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : separator;
      if (i == text.length()
          || (!quoted && (separator == SPACES ? Character.isWhitespace(c) : c == separator))) {
        if (separator != SPACES || !cell.isEmpty()) {
          cells.add(cell.toString().strip());
        }
        cell.setLength(0);
      } else if (c == '(' && !quoted && balanced && (cell.isEmpty() || text.charAt(i - 1) == ' ')) {
        int end = Math.max(i, closing(text, i));
        balanced = end > i;
        cell.append(text, i, end + 1);
        i = end;
      } else if (c != '"') {
        cell.append(c);
      } else if (quoted && text.startsWith("\"\"", i)) {
        cell.append(text.charAt(i++));
      } else {
        quoted = !quoted;
      }
    }
    return cells;
  }

  private static List<String> splitAtEach(String text, char separator) {
    List<String> cells = new ArrayList<>(4);
    int start = 0;
    for (int end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
      cells.add(text.substring(start, end).strip());
      start = end + 1;
    }
    cells.add(text.substring(start).strip());
    return cells;
  }

  /** Where the bracket at a position closes, or -1. */
  private static int closing(String text, int opening) {
    int depth = 0;
    for (int i = opening; i < text.length() && text.charAt(i) != '\t'; i++) {
      depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return -1;
  }
}
