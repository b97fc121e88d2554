package org.partita.api.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.partita.api.internal.text.Numbers;

class NumbersTest {
  @Test
  void aDecimalHasTheSameBitsAsInJava() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      StringBuilder word = new StringBuilder();
      random.ints(1 + random.nextInt(18), 0, 10).forEach(word::append);
      word.insert(random.nextInt(word.length() + 1), i % 5 == 0 ? "" : ".");
      String decimal =
          (i % 3 == 0 ? "-" : i % 3 == 1 ? "+" : "") + word + (i % 7 == 0 ? "e-3" : "");
      assertThat(Double.doubleToLongBits(Numbers.parse(decimal)))
          .as(decimal)
          .isEqualTo(Double.doubleToLongBits(Double.parseDouble(decimal)));
    }
  }
}
