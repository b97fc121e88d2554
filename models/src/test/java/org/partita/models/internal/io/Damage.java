package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.BadInputException;
import org.partita.api.RefusalException;

/** Spoils a valid file at random, as disks, editors and downloads do. */
final class Damage {
  private static final List<String> INSERTIONS =
      List.of(
          "-",
          "0",
          "99999999999",
          "1e400",
          "NaN",
          "\n",
          " ",
          ",",
          "\"",
          "[",
          "]",
          "{",
          "}",
          "<",
          ">",
          "#",
          "*",
          "\u00e9",
          "\t",
          ";");

  private Damage() {}

  /** Fails unless a damaged copy is read, or refused with a message that names the file. */
  static void assertSurvives(String text, UniformRandomProvider random, Consumer<String> reader) {
    int at = random.nextInt(text.length());
    String damaged =
        switch (random.nextInt(3)) {
          case 0 -> text.substring(0, at);
          case 1 ->
              text.substring(0, at)
                  + text.substring(Math.min(text.length(), at + 1 + random.nextInt(8)));
          default ->
              text.substring(0, at)
                  + INSERTIONS.get(random.nextInt(INSERTIONS.size()))
                  + text.substring(at);
        };
    try {
      reader.accept(damaged);
    } catch (BadInputException | RefusalException refusal) {
      assertThat(refusal).as("%s", damaged).hasMessageContaining("input");
    }
  }
}
