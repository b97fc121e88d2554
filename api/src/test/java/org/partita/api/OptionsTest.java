package org.partita.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OptionsTest {
  @ParameterizedTest
  @ValueSource(strings = {"NaN", "inf", "1f", "0x10", "1e999", "", "1,5"})
  void refusesWhatIsNotAFiniteDecimal(String text) {
    assertThatThrownBy(() -> Options.of(Map.of("field", text)).number("field", 0))
        .hasMessageStartingWith("field must be a finite number");
  }

  @Test
  void matchesChoicesInAnyCaseAndSuggestsTheNearest() {
    List<String> names = List.of("glauber", "metropolis");
    assertThat(Options.of(Map.of("sampler", "Glauber")).choice("sampler", "", names))
        .isEqualTo("glauber");
    assertThatThrownBy(
            () -> Options.of(Map.of("sampler", "metroplis")).choice("sampler", "", names))
        .hasMessageContaining("Did you mean 'metropolis'?");
  }
}
