package org.partita.estimator.internal.expectation;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.internal.Variable;
import org.partita.api.internal.elimination.ExactMarginals;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.Trust;

/** Answers the questions about means: marginals, observables, and the mean of a user's function. */
public final class Expectations {
  /** The mean of a user's function. */
  public record FunctionResult(MeanValue mean, MeanRun run) {}

  private final MeanSetup setup;
  private final Model model;

  @Inject
  public Expectations(MeanSetup setup) {
    this.setup = setup;
    this.model = setup.problem().model();
  }

  public MarginalResult marginals(double tolerance) {
    List<Variable> variables = Variable.of(model);
    int sites = variables.stream().mapToInt(Variable::site).max().orElse(-1) + 1;
    MeanEstimator.Answer answer =
        new MeanEstimator(
                setup,
                beta -> ValueIndicators.of(model, sites),
                beta -> new ExactMarginalWay(setup, beta),
                tolerance,
                "marginals")
            .estimate();
    MeanEstimator.Row row = answer.rows().get(0);
    int[] starts =
        row.sums().isEmpty() ? ExactMarginals.offsets(model) : ValueIndicators.starts(model, sites);
    return new MarginalResult(
        row.beta(),
        variables.stream()
            .map(
                variable ->
                    new MarginalResult.Marginal(
                        variable, probabilities(variable, row.means(), starts)))
            .toList(),
        answer.run());
  }

  private static List<MeanValue> probabilities(
      Variable variable, List<MeanValue> means, int[] starts) {
    int values = variable.values().size();
    if (variable.isFixed()) {
      return IntStream.range(0, values)
          .mapToObj(value -> MeanValue.exactly(value == variable.fixedValue() ? 1 : 0))
          .toList();
    }
    List<MeanValue> own = means.subList(starts[variable.site()], starts[variable.site() + 1]);
    return own.size() == values ? own : List.of(own.get(0).complement(), own.get(0));
  }

  public ObservableResult observables(double tolerance) {
    EliminationCache sums = setup.context().sums();
    Map<Double, Moments> moments = new HashMap<>();
    DoubleFunction<Moments> momentsAt =
        beta -> moments.computeIfAbsent(beta, key -> Moments.of(sums.model(), key));
    MeanEstimator.Answer answer = estimate(momentsAt, tolerance, "observables");
    List<ObservableResult.Row> rows = new ArrayList<>();
    for (MeanEstimator.Row row : answer.rows()) {
      Map<String, MeanValue> all =
          new ObservableFormulas(model, momentsAt.apply(row.beta()), sums.energyOffset(), row)
              .all();
      // A large beta magnifies the rounding of an exact variance.
      boolean isSharp =
          all.values().stream().allMatch(mean -> mean.isSharp() || Double.isNaN(mean.value()));
      Guarantee guarantee =
          Trust.weakest(row.basis().guarantee(), isSharp ? Guarantee.EXACT : Guarantee.PROVEN);
      all.forEach(
          (name, mean) -> rows.add(new ObservableResult.Row(row.beta(), name, mean, guarantee)));
    }
    Guarantee weakest =
        rows.stream().map(ObservableResult.Row::guarantee).reduce(Guarantee.EXACT, Trust::weakest);
    return new ObservableResult(List.copyOf(rows), answer.run().labelled(weakest));
  }

  public FunctionResult mean(ToDoubleFunction<int[]> function, Interval range, double tolerance) {
    MeanEstimator.Answer answer =
        estimate(beta -> new StateFunction(function, range, model.sites()), tolerance, "mean");
    return new FunctionResult(
        answer.rows().get(0).means().get(0).times(range.width(), range.low()), answer.run());
  }

  private MeanEstimator.Answer estimate(
      DoubleFunction<? extends Quantities> quantities, double tolerance, String phase) {
    return new MeanEstimator(
            setup,
            quantities,
            beta -> new Enumeration(setup, quantities.apply(beta), beta),
            tolerance,
            phase)
        .estimate();
  }
}
