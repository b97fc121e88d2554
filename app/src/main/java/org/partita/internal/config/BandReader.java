package org.partita.internal.config;

import com.google.common.base.Splitter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.partita.api.internal.text.Numbers;

/** Reads the key {@code betas}. */
public final class BandReader {
  private static final String KEY = "betas";
  private static final int MOST = 1000;

  private BandReader() {}

  /** The betas in the order given; none if the key is not set. */
  public static List<Double> read(Configuration given) {
    Optional<String> text = given.text(KEY);
    if (text.isEmpty()) {
      return List.of();
    }
    for (String other : List.of("beta", "temperature")) {
      if (given.text(other).isPresent()) {
        throw given.invalid(KEY, "cannot be set together with '" + other + "'");
      }
    }
    List<Double> betas =
        text.get().contains(":") ? range(given, text.get()) : list(given, text.get());
    Set<Double> seen = new HashSet<>();
    for (double beta : betas) {
      if (!seen.add(beta)) {
        throw given.invalid(KEY, "has the beta " + Numbers.brief(beta) + " more than once");
      }
    }
    return betas;
  }

  private static List<Double> list(Configuration given, String text) {
    List<String> items = Splitter.on(',').trimResults().splitToList(text);
    if (items.size() > MOST) {
      throw given.invalid(KEY, "may have at most " + MOST + " betas, not " + items.size());
    }
    for (String item : items) {
      if (Double.isNaN(Numbers.parse(item))) {
        throw given.invalid(
            KEY,
            "must be FROM:TO:COUNT or numbers between commas, and '" + item + "' is no number");
      }
    }
    return items.stream().map(item -> Numbers.parse(item) + 0.0).toList();
  }

  /** The steps are taken in decimal, so that 0.1:0.3:3 has 0.2 itself in the middle. */
  private static List<Double> range(Configuration given, String text) {
    double[] parts =
        Splitter.on(':').trimResults().splitToStream(text).mapToDouble(Numbers::parse).toArray();
    if (parts.length != 3 || !Arrays.stream(parts).allMatch(Double::isFinite)) {
      throw given.invalid(
          KEY, "must be three finite numbers FROM:TO:COUNT, as in 0.1:1.3:25, not '" + text + "'");
    }
    double count = parts[2];
    if (count != Math.rint(count) || count < 2 || count > MOST) {
      throw given.invalid(
          KEY,
          "must end in the number of betas, a whole number from 2 to "
              + MOST
              + ", not "
              + Numbers.brief(count));
    }
    BigDecimal from = BigDecimal.valueOf(parts[0]);
    BigDecimal span = BigDecimal.valueOf(parts[1]).subtract(from);
    BigDecimal steps = BigDecimal.valueOf((long) count - 1);
    return IntStream.range(0, (int) count)
        .mapToObj(
            i ->
                from.add(span.multiply(BigDecimal.valueOf(i)).divide(steps, MathContext.DECIMAL128))
                        .doubleValue()
                    + 0.0)
        .toList();
  }
}
