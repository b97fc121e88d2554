package org.partita.estimator.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WorkBudgetTest {
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;

  @Test
  void aProofIsWorthTheTimeLimitOnTwoCoresOrElseItsOwnKey() {
    assertThat(new WorkBudget(5, 5, false, 60, false).proofNanos()).isEqualTo(1e10);
    assertThat(new WorkBudget(5, 5, false, 60, false).share(0.1).proofNanos()).isEqualTo(1e9);
    assertThat(new WorkBudget(NO_LIMIT, NO_LIMIT, false, 60, false).proofNanos()).isEqualTo(6e10);
    assertThat(new WorkBudget(NO_LIMIT, NO_LIMIT, false, 0, true).proofNanos()).isEqualTo(1e15);
  }

  @Test
  void onlyARunThatCannotBeContinuedAimsAtWhatItsTimeAllows() {
    assertThat(new WorkBudget(5, 5, false, 60, false).horizon(1e9)).isEqualTo(5e9);
    assertThat(new WorkBudget(5, 5, true, 60, false).horizon(1e9)).isInfinite();
  }
}
