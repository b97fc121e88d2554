package org.partita.models.internal.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.partita.api.internal.text.Numbers;

/** Numbers as files hold them: with a decimal comma, a Fortran exponent, or NumPy's wrapper. */
public final class FileNumbers {
  private static final Pattern NUMPY =
      Pattern.compile("(?i)(?:np|numpy)\\.(?:float|u?int)\\d*+\\((.*)\\)");

  /** Fortran drops the letter before an exponent of three digits. */
  private static final Pattern OTHER_EXPONENT =
      Pattern.compile(
          "([+-]?+[\\d.]++)(?:[dDqQ]|\\*\\^|(?<=\\.\\d{1,30})(?=[+-]\\d{3}$))([+-]?+\\d++)");

  private static final Pattern MISSING =
      Pattern.compile("(?i)[-\u2013\u2014.?*]*+|n[/.]?a\\.?|#N/A|<NA>|nan|none|null|missing");

  private FileNumbers() {}

  /** The value, or NaN for anything that is not a number. */
  public static double parse(String word) {
    double value = Numbers.parse(word);
    return Double.isNaN(value) && couldBeSpeltOtherwise(word) ? Numbers.parse(plain(word)) : value;
  }

  public static boolean isNumber(String word) {
    return !Double.isNaN(parse(word));
  }

  /** Whether a cell is empty, or holds a usual mark for a missing number. */
  public static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** Whether a word is a whole number that is not negative, however it is spelt. */
  public static boolean isWhole(String word) {
    return isWhole(parse(word));
  }

  public static boolean isWhole(double value) {
    return value >= 0 && value < Double.POSITIVE_INFINITY && value == Math.rint(value);
  }

  /** Whether a word is a whole number written in digits alone. */
  public static boolean isDigits(String word) {
    return !word.isEmpty()
        && word.length() <= 18
        && word.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  /** The same number as Java would write it. */
  static String plain(String word) {
    Matcher wrapped = NUMPY.matcher(word);
    String bare = (wrapped.matches() ? wrapped.group(1) : word).replace(',', '.');
    Matcher exponent = OTHER_EXPONENT.matcher(bare);
    return exponent.matches() ? exponent.group(1) + "e" + exponent.group(2) : bare;
  }

  private static boolean couldBeSpeltOtherwise(String word) {
    return !word.isEmpty() && (!Character.isLetter(word.charAt(0)) || word.endsWith(")"));
  }
}
