package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.partita.api.BadInputException;
import org.partita.api.RefusalException;

/** Damages every fixture many times over. {@link FuzzTest} runs it in a small heap. */
public final class Fuzzer {
  private Fuzzer() {}

  /**
   * Takes the number of damaged copies of each fixture, and fails on anything but an answer or a
   * refusal.
   */
  public static void main(String[] args) {
    damage(Integer.parseInt(args[0]));
  }

  static void damage(int copies) {
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(21L);
    for (List<String> row :
        Stream.of("read.txt", "refused.txt")
            .flatMap(table -> Inputs.rows(table).stream())
            .toList()) {
      for (int copy = 0; copy < copies; copy++) {
        String text = Inputs.text(row.get(1));
        for (int times = 1 + random.nextInt(3); times > 0 && !text.isEmpty(); times--) {
          text = Damage.once(text, random);
        }
        try {
          Inputs.model(row.get(0), text);
        } catch (BadInputException | RefusalException refusal) {
          assertThat(refusal)
              .as("%s on %s", row.get(0), text)
              .hasMessageMatching(
                  "(?s)(input\\.|observe |convention |repeats |graph |Energies ).*");
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError crash) {
          throw new AssertionError(row.get(0) + " on " + text, crash);
        }
      }
    }
  }
}
