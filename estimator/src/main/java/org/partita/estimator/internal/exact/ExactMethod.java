package org.partita.estimator.internal.exact;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.CurvePoint;
import org.partita.api.Guarantee;
import org.partita.api.RefusalException;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Method;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * Answers a problem by variable elimination. It predicts time and memory before anything large is
 * allocated.
 */
public final class ExactMethod implements Method {

  /** About five minutes of one core. */
  private static final double MOST_NANOS = 3e11;

  private final Problem problem;
  private final Settings settings;
  private final TaskContext context;
  private final EliminationCache sums;
  private final Trust trust;
  private final Run run;

  @Inject
  public ExactMethod(
      Problem problem, Settings settings, TaskContext context, Trust trust, Run run) {
    this.problem = problem;
    this.settings = settings;
    this.context = context;
    this.sums = context.sums();
    this.trust = trust;
    this.run = run;
  }

  /** The cost of the answer, and of its curve, in the orders that a search finds. */
  private record Costs(double searchNanos, Elimination.Size answer, double curveNanos) {}

  @Override
  public Estimation prepare() {
    double search =
        run.decided(Search.DECISION, Search.class)
            .map(Search::nanos)
            .orElse(WorkBudget.THOROUGH_SEARCH_NANOS);
    Costs cost = sums.preparationNanos() < MOST_NANOS ? survey(search) : null;
    if (cost == null || cost.answer.nanos() > MOST_NANOS) {
      throw new RefusalException(
          "This model is too wide for the exact solver: it found no elimination order within five minutes of counted work. Use `partita estimate`.");
    } else if (!WorkBudget.fitsHeap(cost.answer.bytes())) {
      throw new RefusalException(
          "This model is too wide for the exact solver in this Java heap: its tables would take "
              + Numbers.rounded(cost.answer.bytes() / 0x1p30, 2)
              + " GB, and the heap must be twice that. Raise it, as in PARTITA_JAVA_OPTS=-Xmx16g, or use `partita estimate`.");
    }
    return new Ready(
        cost,
        settings.curve() == Settings.CurveRequest.REQUIRED
            || (settings.curve() == Settings.CurveRequest.IMPLIED
                && cost.curveNanos <= WorkBudget.CHEAP_NANOS));
  }

  /** The search that showed the sum to be cheap. Its order is the one to use. */
  record Search(double nanos) {
    static final String DECISION = "search for an order";
  }

  @Override
  public Optional<Estimation> prepareWithin(double nanos) {
    double preparation = sums.preparationNanos() * problem.betas().size();
    if (preparation > nanos
        || !WorkBudget.fitsHeap(sums.preparationBytes())
        || sums.looksTooWide()
        || !problem.betas().stream().allMatch(beta -> sums.serves(problem, beta))) {
      return Optional.empty();
    }
    Costs cost = survey(WorkBudget.QUICK_SEARCH_NANOS);
    if (preparation + cost.answer.nanos() + cost.curveNanos > nanos
        || !WorkBudget.fitsHeap(cost.answer.bytes())) {
      return Optional.empty();
    }
    run.decide(Search.DECISION, Search.class, () -> new Search(WorkBudget.QUICK_SEARCH_NANOS));
    return Optional.of(new Ready(cost, settings.curve() != Settings.CurveRequest.NONE));
  }

  /** The targets, and then the start of any ratio. */
  private double[] betas() {
    return DoubleStream.concat(
            problem.betas().stream().mapToDouble(beta -> beta), problem.fromBeta().stream())
        .toArray();
  }

  /** The finite betas of a band share the order that is found at the furthest from 0. */
  private double orderedAt(double beta) {
    return problem.isBand() && Double.isFinite(beta)
        ? Arrays.stream(betas())
            .filter(Double::isFinite)
            .reduce(0, (a, b) -> Math.abs(a) >= Math.abs(b) ? a : b)
        : beta;
  }

  private Costs survey(double searchNanos) {
    Map<Double, Elimination.Size> sizes = new HashMap<>();
    Elimination.Size answer =
        Arrays.stream(betas())
            .mapToObj(
                beta ->
                    sizes.computeIfAbsent(orderedAt(beta), ordered -> size(ordered, searchNanos)))
            .reduce(
                (a, b) ->
                    new Elimination.Size(
                        a.nanos() + b.nanos(),
                        Math.max(a.bytes(), b.bytes()),
                        Math.max(a.width(), b.width())))
            .orElseThrow();
    if (settings.curve() == Settings.CurveRequest.NONE || answer.nanos() > MOST_NANOS) {
      return new Costs(searchNanos, answer, 0);
    }
    ExactCurve curve = ExactCurve.of(problem, sums);
    int count = curve.tasks(searchNanos).size();
    return new Costs(
        searchNanos,
        answer,
        count == 0
            ? 0
            : count * (sums.preparationNanos() + size(curve.orderedAt(), searchNanos).nanos()));
  }

  private Elimination.Size size(double beta, double searchNanos) {
    return run.evaluate(
            context, Elimination.Size.class, List.of(new ExactTasks.Survey(beta, searchNanos)))
        .get(0);
  }

  /** The value of ln Z at a beta, from the sum that a task found there. */
  public static ComputedValue lnZ(EliminationCache sums, double beta, Elimination.Value sum) {
    double[] constants = sums.constants(beta);
    return sum.lnZ() == LogMath.ZERO
        ? new ComputedValue(LogMath.ZERO, 0)
        : ComputedValue.ofSum(sum.error(), constants[0], constants[1], sum.lnZ());
  }

  /** What an exact answer rests on. A plug-in's model may misstate its own tables. */
  public static Approach approach(Guarantee ofValue, Trust trust, int width) {
    Guarantee guarantee = Trust.weakest(ofValue, trust.ofModel());
    return new Approach(
        MethodName.EXACT.label(),
        "none",
        "",
        guarantee,
        guarantee != Guarantee.ASSUMED,
        "Variable elimination summed over every state, with tables on up to "
            + Numbers.count(width + 1L, "variable", "variables")
            + "."
            + trust.caveat(List.of()),
        Optional.empty());
  }

  private final class Ready implements Estimation {
    private final Costs cost;
    private final boolean withCurve;

    Ready(Costs cost, boolean withCurve) {
      this.cost = cost;
      this.withCurve = withCurve;
    }

    @Override
    public Outcomes estimate() {
      double since = run.stopwatch().seconds();
      run.progress().report("exact", since, Double.NaN);
      // One sum at a time, since each takes all the threads and may take half the heap.
      List<Elimination.Value> found =
          Arrays.stream(betas())
              .mapToObj(
                  beta ->
                      run.evaluate(
                              context,
                              Elimination.Value.class,
                              List.of(new ExactTasks.Sum(orderedAt(beta), beta, cost.searchNanos)))
                          .get(0))
              .toList();
      int rows = problem.betas().size();
      Elimination.Value last = found.get(found.size() - 1);
      List<ComputedValue> values =
          IntStream.range(0, rows)
              .mapToObj(
                  row ->
                      problem.fromBeta().isEmpty()
                          ? lnZ(sums, problem.betas().get(row), found.get(row))
                          : ratio(problem.betas().get(row), found.get(row), last))
              .toList();
      Ends shown = values.get(rows - 1).ends();
      run.progress().report("exact", since, 1, shown.low(), shown.high());
      List<String> warnings = new ArrayList<>();
      List<CurvePoint> curve = List.of();
      try {
        curve =
            withCurve
                ? curve(
                    problem.fromBeta().isEmpty()
                        ? 0
                        : lnZ(sums, problem.fromBeta().getAsDouble(), last).lnZ())
                : curve;
      } catch (CancellationException stopped) {
        warnings.add("The run was stopped before it had the curve.");
      }
      return new Outcomes(
          values.stream().map(value -> outcome(value, warnings)).toList(),
          run.cost(0),
          new Trace(curve, run.progress().history(), List.of(), 0, 0));
    }

    private Outcome outcome(ComputedValue value, List<String> warnings) {
      return new Outcome(
          value.ends(),
          Ends.UNKNOWN,
          value.guarantee() == Guarantee.EXACT || value.ends().meets(settings.accuracy().epsilon()),
          false,
          approach(value.guarantee(), trust, cost.answer.width()),
          Stream.concat(value.warnings().stream(), warnings.stream()).toList());
    }

    /**
     * Large constants that the two sums share are cancelled before they can round the rest away.
     */
    private ComputedValue ratio(double beta, Elimination.Value above, Elimination.Value below) {
      if (below.lnZ() == LogMath.ZERO) {
        throw new RefusalException("Z is 0 at from-beta, so the ratio has no value.");
      } else if (above.lnZ() == LogMath.ZERO) {
        return new ComputedValue(LogMath.ZERO, 0);
      }
      double from = problem.fromBeta().getAsDouble();
      double[] top = sums.constants(beta);
      double[] bottom = sums.constants(from);
      double offsets =
          Double.isFinite(beta - from) ? (from - beta) * sums.energyOffset() : top[1] - bottom[1];
      return beta == from
          ? new ComputedValue(0, 0)
          : ComputedValue.ofSum(
              above.error() + below.error(),
              top[0] - bottom[0],
              offsets,
              above.lnZ(),
              -below.lnZ());
    }

    private List<CurvePoint> curve(double logOfDenominator) {
      ExactCurve curve = ExactCurve.of(problem, sums);
      return curve.points(
          run.evaluate(context, Elimination.Value.class, curve.tasks(cost.searchNanos)),
          logOfDenominator);
    }

    @Override
    public Forecast forecast() {
      double nanos = (cost.answer.nanos() + (withCurve ? cost.curveNanos : 0)) / run.parallelism();
      return new Forecast(
          approach(Guarantee.EXACT, trust, cost.answer.width()),
          new Cost(0, 0, run.stopwatch().seconds() + nanos / 1e9));
    }
  }
}
