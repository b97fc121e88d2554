package org.partita.api.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ExactSumTest {
  @Test
  void agreesWithDecimalArithmeticHoweverTheTermsCancel() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      double[] large =
          random.doubles(6).map(x -> (x - 0.5) * Math.pow(10, random.nextInt(60) - 30)).toArray();
      double[] terms =
          DoubleStream.concat(
                  Arrays.stream(large), Arrays.stream(large).limit(random.nextInt(7)).map(x -> -x))
              .toArray();
      double truth =
          Arrays.stream(terms)
              .mapToObj(BigDecimal::new)
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .doubleValue();
      assertThat(ExactSum.of(terms).value())
          .isCloseTo(truth, within(truth == 0 ? 0 : 2 * Math.ulp(truth)));
    }
  }

  @Test
  void anOverflowIsNotFinite() {
    assertThat(ExactSum.of(1e308, 1e308, 1).value()).isInfinite();
  }
}
