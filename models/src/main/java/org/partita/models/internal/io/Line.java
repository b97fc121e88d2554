package org.partita.models.internal.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.partita.api.BadInputException;
import org.partita.api.internal.LogMath;

/** One line of a file, which parses its own words so that every error names it. */
public record Line(TextFile file, int number, String raw) {
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(?:N/A\\b|NAME\\?|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC)!)");

  /** Whether a text starts with what a spreadsheet writes for a failed formula. */
  public static boolean isSpreadsheetError(String text) {
    return text.startsWith("#") && SPREADSHEET_ERROR.matcher(text).lookingAt();
  }

  public String text() {
    return raw.strip();
  }

  public boolean isComment() {
    String text = text();
    return (text.startsWith("#") && !isSpreadsheetError(text))
        || text.startsWith("%")
        || text.startsWith("//");
  }

  public List<String> words() {
    return words(raw);
  }

  public static List<String> words(String text) {
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || Character.isWhitespace(text.charAt(i))) {
        if (i > start) {
          words.add(text.substring(start, i));
        }
        start = i + 1;
      }
    }
    return words;
  }

  /** The words, of which there must be from {@code least} to {@code most}, as in {@code form}. */
  public List<String> words(int least, int most, String form) {
    List<String> words = words();
    if (words.size() < least || words.size() > most) {
      throw expected(form);
    }
    return words;
  }

  public BadInputException expected(String form) {
    return error("expected " + form + ", but found " + TextFile.quote(text()));
  }

  public BadInputException error(String problem) {
    return file.error(number, problem);
  }

  /** A whole number from {@code least} to {@code most}. */
  public long whole(String word, long least, long most, String what) {
    double value = word.indexOf(',') < 0 ? FileNumbers.parse(word) : Double.NaN;
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw error(
          what
              + " must be a whole number "
              + (most == Long.MAX_VALUE ? "of at least " + least : "from " + least + " to " + most)
              + ", not "
              + TextFile.quote(word));
    }
    return (long) value;
  }

  /** A count in a header, which must be within its limit. */
  public int count(String word, Limits limit, String what) {
    return limit.check((double) whole(word, 0, Long.MAX_VALUE, what), file.at(number));
  }

  /** A finite number. */
  public double real(String word, String what) {
    double value = FileNumbers.parse(word);
    if (!Double.isFinite(value)) {
      throw error(what + " must be a finite number, not " + TextFile.quote(word));
    }
    return value;
  }

  /** A finite number with all its digits. */
  public BigDecimal decimal(String word, String what) {
    try {
      return new BigDecimal(FileNumbers.plain(word));
    } catch (NumberFormatException e) {
      throw error(what + " must be a finite number, not " + TextFile.quote(word));
    }
  }

  /** The natural log of a non-negative number, even one beyond the range of a double. */
  public double logOf(String word, String what) {
    double value = FileNumbers.parse(word);
    if (value >= Double.MIN_NORMAL && value < Double.POSITIVE_INFINITY) {
      return Math.log(value);
    }
    try {
      BigDecimal exact = new BigDecimal(FileNumbers.plain(word), MathContext.DECIMAL64);
      if (exact.signum() >= 0) {
        return Math.log(exact.unscaledValue().doubleValue()) - exact.scale() * Math.log(10);
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw error(what + " must be a finite number, not " + TextFile.quote(word));
    }
    throw error(what + " must not be negative, but is " + TextFile.quote(word));
  }

  /** A logarithm, which is minus infinity for 0. */
  public double logarithm(String word, String what) {
    return FileNumbers.parse(word) == LogMath.ZERO ? LogMath.ZERO : real(word, what);
  }
}
