package org.partita.models.internal.io;

import java.util.Collections;
import java.util.Iterator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of a file one after another, for formats in which line breaks mean nothing. */
public final class Words {
  private static final Pattern COMMENT =
      Pattern.compile("^\\s*+[cC](?:\\s|$)|#|(?<!\\S)%|//|/\\*(?=[^*]*+\\*/\\s*+$)");

  private final TextFile file;
  private final Iterator<Line> lines;
  private Line line;
  private Iterator<String> words = Collections.emptyIterator();

  /** Starts at a line, and skips comments. */
  public Words(TextFile file, int firstLine) {
    this.file = file;
    this.lines =
        file.lines()
            .filter(next -> next.number() >= firstLine)
            .map(Words::withoutComment)
            .filter(next -> !next.raw().isBlank())
            .iterator();
    this.line = new Line(file, firstLine, "");
  }

  private static Line withoutComment(Line line) {
    Matcher comment = COMMENT.matcher(line.raw());
    return comment.find() && !Line.isSpreadsheetError(line.raw().substring(comment.start()))
        ? new Line(line.file(), line.number(), line.raw().substring(0, comment.start()))
        : line;
  }

  public boolean hasNext() {
    return words.hasNext() || lines.hasNext();
  }

  /** The line of the latest word. */
  public Line line() {
    return line;
  }

  public String next(String what) {
    if (!hasNext()) {
      throw line.error("the file ends where " + what + " should follow");
    }
    if (!words.hasNext()) {
      line = lines.next();
      words = line.words().iterator();
    }
    return words.next();
  }

  public int whole(int least, int most, String what) {
    String word = next(what);
    return (int) line.whole(word, least, most, what);
  }

  /** A count of things that follow, which the file must be long enough to hold. */
  public int count(Limits limit, String what) {
    String word = next(what);
    if (line.whole(word, 0, Long.MAX_VALUE, what) > file.text().length() / 2) {
      throw line.error(
          what + " is " + TextFile.quote(word) + ", more than the file holds. Is it cut short?");
    }
    return line.count(word, limit, what);
  }

  public void expectEnd() {
    if (hasNext()) {
      String extra = next("more");
      throw line.error(
          "the counts above leave no place for " + TextFile.quote(extra) + " and what follows");
    }
  }
}
