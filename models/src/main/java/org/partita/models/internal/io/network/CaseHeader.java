package org.partita.models.internal.io.network;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.partita.models.internal.io.Cells;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.Table;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Warnings;

/**
 * The header of a table of cases. It also settles the separator, since rows that are mostly empty
 * say little about that.
 *
 * @param known how many of the headings name a variable
 */
record CaseHeader(Line line, char separator, List<String> headings, long known) {
  static CaseHeader find(TextFile file, Names variables, Warnings warnings) {
    List<CaseHeader> top =
        file.lines()
            .map(line -> of(line, line.raw(), variables))
            .filter(row -> row.filled() > 0 && (!row.line.isComment() || row.isComplete()))
            .limit(Table.MOST_TITLE_LINES + 1L)
            .toList();
    if (top.isEmpty()) {
      throw file.error("it has no header that names variables");
    }
    CaseHeader first = top.get(0);
    Optional<CaseHeader> commented = inComment(file, first, variables);
    if (commented.isPresent() && !first.isComplete()) {
      return commented.get();
    } else if (commented.isPresent() && first.isNumeric()) {
      throw first.line.error(
          "this line or the comment above it could be the header. Remove the comment, or its mark");
    }
    List<CaseHeader> titles = top.stream().takeWhile(row -> row.known == 0).toList();
    if (titles.size() == top.size() || !titles.stream().allMatch(top.get(titles.size())::allows)) {
      return first;
    }
    titles.forEach(title -> warnings.skippedTitle(title.line));
    return top.get(titles.size());
  }

  /** NumPy writes the header as a comment. */
  private static Optional<CaseHeader> inComment(TextFile file, CaseHeader below, Names variables) {
    return file.lines()
        .takeWhile(line -> line.number() < below.line.number())
        .filter(Line::isComment)
        .reduce((earlier, later) -> later)
        .map(line -> of(line, line.text().replaceFirst("^[#%/]+ *", ""), variables))
        .filter(CaseHeader::isComplete);
  }

  /** The split that finds the most variables. Spaces separate only where nothing else could. */
  private static CaseHeader of(Line line, String text, Names variables) {
    CaseHeader marked =
        Stream.of(',', ';', '\t', '|')
            .map(separator -> split(line, text, separator, variables))
            .max(
                Comparator.comparingLong(CaseHeader::known)
                    .thenComparingInt(header -> header.headings.size()))
            .orElseThrow();
    if (marked.known > 0 || marked.headings.size() > 1) {
      return marked;
    }
    CaseHeader spaced = split(line, text, ' ', variables);
    return 2 * spaced.known >= spaced.headings.size() ? spaced : marked;
  }

  private static CaseHeader split(Line line, String text, char separator, Names variables) {
    List<String> cells = Cells.split(text, separator);
    return new CaseHeader(line, separator, cells, cells.stream().filter(variables::has).count());
  }

  private long filled() {
    return headings.stream().filter(heading -> !heading.isEmpty()).count();
  }

  private boolean isComplete() {
    return known > 0 && known == filled();
  }

  private boolean isNumeric() {
    return headings.stream().allMatch(cell -> cell.isEmpty() || FileNumbers.isNumber(cell));
  }

  /** A row of numbered states looks like a header, so a wrong header must not pass for a title. */
  private boolean allows(CaseHeader title) {
    return known > 1 ? title.filled() == 1 || !isNumeric() : isComplete() && !isNumeric();
  }
}
