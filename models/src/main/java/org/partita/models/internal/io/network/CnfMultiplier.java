package org.partita.models.internal.io.network;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.partita.api.internal.LogMath;
import org.partita.models.internal.io.Line;

/**
 * The line {@code c MUST MULTIPLY BY}, with which a preprocessor makes up for what it removed.
 *
 * @param text the factor as the file spells it
 * @param whole the factor, if it is a positive whole number
 */
record CnfMultiplier(String text, Optional<BigInteger> whole, double log) {
  private static final String FORM = "'c MUST MULTIPLY BY' and a number such as 8, 2**10 or 3/4";
  private static final String WHAT = "the multiplier";
  private static final Pattern LINE =
      Pattern.compile("(?i)c must multiply by (\\S+|\\d+ ?(?:\\*\\*|\\^) ?\\d+)(?: 0)?");
  private static final Pattern POWER = Pattern.compile("(\\d++) ?(?:\\*\\*|\\^) ?(\\d++)");

  /** Each bit takes a helper variable or two. */
  private static final int MOST_BITS = 1_000_000;

  static CnfMultiplier read(Line line) {
    Matcher found = LINE.matcher(String.join(" ", line.words()));
    if (!found.matches()) {
      throw line.expected(FORM);
    }
    String text = found.group(1);
    Matcher power = POWER.matcher(text);
    if (power.matches()) {
      int exponent = (int) line.whole(power.group(2), 0, MOST_BITS, "the multiplier's exponent");
      double log = exponent == 0 ? 0 : exponent * line.logOf(power.group(1), WHAT);
      checkSize(line, log);
      return new CnfMultiplier(
          text,
          Optional.of(new BigInteger(power.group(1)).pow(exponent)).filter(m -> m.signum() > 0),
          log);
    } else if (text.matches("[1-9]\\d{0,2},\\d{3}")) {
      throw line.error("the comma could mark decimals or thousands. Use a point, or leave it out");
    }
    double log = CnfWeights.logOf(line, text, WHAT);
    checkSize(line, log);
    // Anything well below 1 is no whole number, however long its exponent.
    return new CnfMultiplier(text, log < -1 ? Optional.empty() : quotient(line, text), log);
  }

  private static void checkSize(Line line, double log) {
    if (!(log <= MOST_BITS * Math.log(2))) {
      throw line.error("the multiplier must be a number of at most 2**" + MOST_BITS);
    }
  }

  private static Optional<BigInteger> quotient(Line line, String text) {
    String[] fraction = text.split("/", 2);
    BigDecimal[] parts =
        line.decimal(fraction[0], WHAT)
            .divideAndRemainder(
                fraction.length == 2 ? line.decimal(fraction[1], WHAT) : BigDecimal.ONE);
    return parts[1].signum() == 0 ? Optional.of(parts[0].toBigInteger()) : Optional.empty();
  }

  boolean isZero() {
    return log == LogMath.ZERO;
  }

  boolean isFraction() {
    return whole.isEmpty() && !isZero();
  }

  /** A whole number becomes solutions, so that a count keeps every digit and ignores beta. */
  void addTo(CnfTables tables) {
    whole.ifPresentOrElse(tables::multiplyBy, () -> tables.addConstant(0 - log));
  }
}
