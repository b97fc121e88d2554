package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.Runs;
import org.partita.internal.config.Configuration;

class ApplicabilityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      marginals --from-beta 0 | --from-beta does not apply to `marginals`
      marginals --betas 1,2 | which answers at one beta
      marginals --cases x.csv | --cases does not apply to `marginals`
      marginals --epsilon 0.1 | set by --tolerance
      marginals --method tpa | The choices are auto, exact, mini-bucket, bracket
      marginals --output mar | The choices are csv, uai
      marginals --output uai --json | --output cannot be set together with 'json'
      observables --output uai | --output cannot be 'uai' for `observables`
      observables --curve x.csv | --curve does not apply to `observables`
      observables --set from-beta=1 | --set from-beta does not apply
      estimate --set output=csv | cannot be 'csv' for `estimate`
      estimate --output competition | only for a CNF formula
      exact --output competition --from-beta 0 | which prints one count
      sample --set output=csv | does not apply to `sample`
      sample --set cases=x.csv | does not apply to `sample`
      """)
  void aSettingThatCannotApplyIsAnError(String command, String message) {
    Runs.Output output = Runs.cli(command + " --model matchings --graph cycle:4");
    assertThat(output.status()).isEqualTo(Cli.BAD_INPUT);
    assertThat(output.err()).contains(message);
    assertThat(output.out()).isEmpty();
  }

  @Test
  void helpAndCompletionOfferWhatApplies() {
    assertThat(Runs.cli("marginals --help").out())
        .contains("--tolerance", "--output", "--checkpoint", "--report", "partita marginals x.uai")
        .doesNotContain("--epsilon", "--from-beta", "--curve", "--cases", "--betas");
    assertThat(Runs.cli("observables --help").out()).contains("--betas", "--temperature");
    assertThat(Runs.cli("exact --help").out()).contains("--cases");
    assertThat(Runs.cli("completion").out())
        .contains("marginals", "observables", "--site-order", "uai");
  }

  @Test
  void aRunFileHoldsOnlyTheAccuracyOfItsCommand() {
    assertThat(Configuration.defaults().render())
        .contains("epsilon")
        .doesNotContain("tolerance", "state-names");
    assertThat(Configuration.defaults().renderForMeans())
        .contains("tolerance")
        .doesNotContain("epsilon");
  }
}
