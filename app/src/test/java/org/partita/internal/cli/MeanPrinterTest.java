package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.partita.internal.cli.MadeUpMeans.UNKNOWN;
import static org.partita.internal.cli.MadeUpMeans.coin;
import static org.partita.internal.cli.MadeUpMeans.near;
import static org.partita.internal.cli.MadeUpMeans.printed;
import static org.partita.internal.cli.MadeUpMeans.run;

import com.typesafe.config.Config;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.partita.Runs;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.internal.Variable;
import org.partita.estimator.internal.expectation.MarginalResult;
import org.partita.estimator.internal.expectation.MeanValue;
import org.partita.estimator.internal.expectation.ObservableResult;
import org.partita.models.Models;

class MeanPrinterTest {
  private static final MarginalResult COINS =
      new MarginalResult(1, List.of(coin("10", 0.25), coin("9", 0.5)), run(Guarantee.PROVEN, true));
  private static final MarginalResult STOPPED =
      new MarginalResult(
          1,
          List.of(
              new MarginalResult.Marginal(
                  Variable.ofSite("=a,b", List.of("-1", "+x"), 0), List.of(UNKNOWN, UNKNOWN))),
          run(Guarantee.PROVEN, false));
  private static final ObservableResult MIXED =
      new ObservableResult(
          List.of(
              new ObservableResult.Row(0.5, "density", near(0.25), Guarantee.PROVEN),
              new ObservableResult.Row(
                  1, "density", new MeanValue(0.125, 0.01, 0, 1), Guarantee.UNPROVEN),
              new ObservableResult.Row(
                  Double.POSITIVE_INFINITY, "density", UNKNOWN, Guarantee.PROVEN)),
          run(Guarantee.UNPROVEN, false));

  private static Runs.Output of(MarginalResult result, String settings) {
    return printed(
        settings, printer -> printer.marginals(result, Models.ising(Models.graph("grid:2"))));
  }

  private static Runs.Output of(ObservableResult result, String settings) {
    return printed(settings, printer -> printer.observables(result));
  }

  @Test
  void theTableIsAloneOnStandardOutput() {
    Runs.Output output = of(COINS, "");
    assertThat(output.out().lines())
        .hasSize(5)
        .startsWith(
            "variable,value,probability,stdError,provenLow,provenHigh",
            "10,tails,0.75,0.002,0.7421875,0.7578125");
    assertThat(output.err())
        .contains(
            "warning: Mind the gap.",
            "proven: all the ends hold together with 95% confidence",
            "within 0.01",
            "Exact samples. The seed was 7.");
  }

  @Test
  void aQuietRunStillSaysThatItFellShort() {
    assertThat(of(COINS, "quiet=true").err().lines()).containsExactly("warning: Mind the gap.");
    assertThat(of(STOPPED, "quiet=true").err()).contains("NOT CONVERGED to a tolerance of 0.01");
    assertThat(of(MIXED, "quiet=true output=csv").err()).contains("UNPROVEN");
  }

  @Test
  void theMarFormSortsNumberedVariables() {
    assertThat(of(COINS, "output=UAI").out()).isEqualTo("MAR\n2 2 0.5 0.5 2 0.75 0.25\n");
  }

  @Test
  void aMissingEstimateIsNeverShownAsANumber() {
    assertThat(of(STOPPED, "").out().lines().skip(1))
        .containsExactly("\"'=a,b\",-1,,,0.0,1.0", "\"'=a,b\",'+x,,,0.0,1.0");
    assertThatThrownBy(() -> of(STOPPED, "output=uai")).isInstanceOf(RefusalException.class);
    Config marginal = of(STOPPED, "json=true").json().getConfigList("marginals").get(0);
    assertThat(marginal.getString("variable")).isEqualTo("=a,b");
    assertThat(marginal.getConfigList("values").get(1).getValue("probability").unwrapped())
        .isEqualTo("NaN");
    assertThat(of(MIXED, "").out()).contains("no estimate").doesNotContain("NaN");
    assertThat(of(MIXED, "output=csv").out().lines())
        .startsWith("beta,name,value,stdError,provenLow,provenHigh")
        .endsWith("Infinity,density,,,0.0,1.0");
  }

  @Test
  void endsAreRoundedOutwardsAndAnUnprovenRowHasNone() {
    assertThat(of(MIXED, "").out().lines().map(line -> line.strip().replaceAll(" +", " ")))
        .contains(
            "0.5 density 0.2500 0.0020 [0.2421, 0.2579] proven",
            "1 density 0.125 0.010 none unproven");
  }

  @Test
  void anAssumedAnswerDoesNotShowItsRangeAsProven() {
    ObservableResult assumed =
        new ObservableResult(
            List.of(
                new ObservableResult.Row(
                    1, "density", new MeanValue(0.125, 0.01, 0, 1), Guarantee.ASSUMED)),
            run(Guarantee.ASSUMED, true));
    assertThat(of(assumed, "").out()).contains("assumed: ", "0.125").doesNotContain("proven");
  }

  @Test
  void jsonHasTheContractsFields() {
    String[] shared = {
      "guarantee",
      "converged",
      "tolerance",
      "confidence",
      "evidence",
      "method",
      "sampler",
      "choice",
      "seed",
      "version",
      "oracleCalls",
      "siteUpdates",
      "seconds",
      "model",
      "warnings"
    };
    Runs.Output marginals = of(COINS, "json=true");
    assertThat(marginals.err()).isEmpty();
    assertThat(marginals.json().root().keySet()).contains(shared).contains("beta");
    assertThat(
            marginals
                .json()
                .getConfigList("marginals")
                .get(0)
                .getConfigList("values")
                .get(0)
                .root()
                .keySet())
        .containsExactlyInAnyOrder("value", "probability", "stdError", "provenLow", "provenHigh");
    Config observables = of(MIXED, "json=true").json();
    assertThat(observables.root().keySet()).contains(shared);
    assertThat(observables.getConfigList("observables").get(0).root().keySet())
        .containsExactlyInAnyOrder(
            "beta", "name", "value", "stdError", "provenLow", "provenHigh", "guarantee");
  }

  @Test
  void aTableOfManyChunksLosesNoLine() {
    assertThat(of(MadeUpMeans.coins(5000), "").out().lines())
        .hasSize(10_001)
        .doesNotHaveDuplicates();
  }
}
