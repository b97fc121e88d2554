package org.partita.samplers.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class PilotTest {
  /** A chain whose undecided variables follow a given curve. */
  private static final class Scripted implements LaneChain {
    private final IntToDoubleFunction undecidedAfter;
    private int sweeps;

    Scripted(IntToDoubleFunction undecidedAfter) {
      this.undecidedAfter = undecidedAfter;
    }

    Pilot pilot() {
      return new Pilot(new Recipe<>(() -> this, 1e7));
    }

    @Override
    public void reset(long lanes) {
      sweeps = 0;
    }

    @Override
    public long sweep(NestedCoins coins) {
      return (long) undecidedAfter.applyAsDouble(++sweeps);
    }

    @Override
    public long[][] planes() {
      throw new AssertionError("A pilot reads no states.");
    }
  }

  private static Scripted endingAt100() {
    return new Scripted(sweeps -> Math.exp(0.2 * (100 - sweeps)));
  }

  @Test
  void aSteadyDecayIsExtrapolatedFromItsFirstHalf() {
    Scripted chain = endingAt100();
    assertThat(chain.pilot().sweepsWithin(1000)).isBetween(110.0, 120.0);
    assertThat(chain.sweeps).isLessThan(50);
  }

  @Test
  void aStalledDecayIsGivenUpLongBeforeTheCap() {
    Scripted chain = new Scripted(sweeps -> 1e6 + 1e6 / sweeps);
    assertThat(chain.pilot().sweepsWithin(1000)).isInfinite();
    assertThat(chain.sweeps).isLessThan(50);
  }

  @Test
  void anAnswerDoesNotDependOnEarlierQuestions() {
    Pilot asked = endingAt100().pilot();
    for (int cap : new int[] {10, 100, 1000, 100, 10, 120}) {
      assertThat(asked.sweepsWithin(cap)).isEqualTo(endingAt100().pilot().sweepsWithin(cap));
    }
  }
}
