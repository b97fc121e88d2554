package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.BadInputException;
import org.partita.api.RefusalException;

/** Spoils a valid file at random, as disks, editors and downloads do. */
public final class Damage {
  private static final List<String> INSERTIONS =
      List.of(
          "-",
          "0",
          "99999999999",
          "999999",
          "(",
          ")",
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
  public static void assertSurvives(
      String text, UniformRandomProvider random, Consumer<String> reader) {
    String damaged = once(text, random);
    try {
      reader.accept(damaged);
    } catch (BadInputException | RefusalException refusal) {
      assertThat(refusal).as("%s", damaged).hasMessageContaining("input");
    }
  }

  static String once(String text, UniformRandomProvider random) {
    int at = random.nextInt(text.length());
    String piece = text.substring(at, Math.min(text.length(), at + 1 + random.nextInt(8)));
    return text.substring(0, at)
        + switch (random.nextInt(4)) {
          case 0 -> "";
          case 1 -> text.substring(at + piece.length());
          case 2 -> piece.repeat(random.nextInt(20) == 0 ? 3000 : 1) + text.substring(at);
          default -> INSERTIONS.get(random.nextInt(INSERTIONS.size())) + text.substring(at);
        };
  }
}
