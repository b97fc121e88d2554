package org.partita.models.internal.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.partita.api.BadInputException;
import org.partita.api.internal.text.Numbers;

/** One line of a file, which parses its own words so that every error names it. */
record Line(TextFile file, int number, String raw) {
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(?:N/A\\b|NAME\\?|(?:DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC)!)");

  /** Whether a text starts with what a spreadsheet writes for a failed formula. */
  static boolean isSpreadsheetError(String text) {
    return text.startsWith("#") && SPREADSHEET_ERROR.matcher(text).lookingAt();
  }

  String text() {
    return raw.strip();
  }

  boolean isComment() {
    String text = text();
    return (text.startsWith("#") && !isSpreadsheetError(text))
        || text.startsWith("%")
        || text.startsWith("//");
  }

  List<String> words() {
    return words(raw);
  }

  static List<String> words(String text) {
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
  List<String> words(int least, int most, String form) {
    List<String> words = words();
    if (words.size() < least || words.size() > most) {
      throw expected(form);
    }
    return words;
  }

  BadInputException expected(String form) {
    return error("expected " + form + ", but found " + TextFile.quote(text()));
  }

  BadInputException error(String problem) {
    return file.error(number, problem);
  }

  /** A whole number from {@code least} to {@code most}. */
  long whole(String word, long least, long most, String what) {
    double value = Numbers.parse(word);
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
  int count(String word, Limits limit, String what) {
    return limit.check((double) whole(word, 0, Long.MAX_VALUE, what), file.at(number));
  }

  /** A finite number, with a decimal point or a decimal comma. */
  double real(String word, String what) {
    double value = parse(word);
    if (!Double.isFinite(value)) {
      throw error(what + " must be a finite number, not " + TextFile.quote(word));
    }
    return value;
  }

  /** The natural log of a non-negative number, even one beyond the range of a double. */
  double logOf(String word, String what) {
    double value = parse(word);
    if (value >= Double.MIN_NORMAL && value < Double.POSITIVE_INFINITY) {
      return Math.log(value);
    }
    try {
      BigDecimal exact = new BigDecimal(word.replace(',', '.'), MathContext.DECIMAL64);
      if (exact.signum() >= 0) {
        return Math.log(exact.unscaledValue().doubleValue()) - exact.scale() * Math.log(10);
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw error(what + " must be a finite number, not " + TextFile.quote(word));
    }
    throw error(what + " must not be negative, but is " + TextFile.quote(word));
  }

  static boolean isNumber(String word) {
    return !Double.isNaN(parse(word));
  }

  private static double parse(String word) {
    return Numbers.parse(word.replace(',', '.'));
  }
}
