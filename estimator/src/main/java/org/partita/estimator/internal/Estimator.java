package org.partita.estimator.internal;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.partita.api.Approach;
import org.partita.api.BadInputException;
import org.partita.api.Chains;
import org.partita.api.Estimate;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Listener;
import org.partita.api.Model;
import org.partita.api.Plan;
import org.partita.api.Question;
import org.partita.api.RefusalException;
import org.partita.api.Relaxation;
import org.partita.api.Spectrum;
import org.partita.api.Trace;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.TaskRunner;

/**
 * Answers one problem: it chooses the method and the samplers, runs them, and says what the answer
 * rests on.
 */
public final class Estimator {
  /**
   * The automatic method is the paired product up to this much counted work: about three seconds of
   * one core.
   */
  private static final double PAIRED_PRODUCT_NANOS = 3e9;

  /** No kernel updates a site faster than this, so larger jobs need not even be planned. */
  private static final double LEAST_UPDATE_NANOS = 0.05;

  private static final int MOST_VALUES_PER_TASK = 1 << 22;

  private final Problem problem;
  private final Settings settings;
  private final Run run;
  private final Selector selector;
  private final double logLeastWeight;

  @Inject
  public Estimator(
      Problem problem,
      Settings settings,
      Samplers samplers,
      TaskRunner runner,
      Listener listener,
      Stopwatch stopwatch) {
    Optional<Relaxation> relaxation = problem.model().relaxation(problem.beta());
    if (relaxation.isPresent() && problem.fromBeta().isPresent()) {
      throw new RefusalException(
          "A ratio cannot be sampled for a network with zeros. Estimate each ln Z by itself instead.");
    }
    if (settings.accuracy().requireProof() && !problem.builtIn()) {
      throw new RefusalException(
          "A proof is required, but the answer would rest on the own claims of the model '"
              + problem.model().description().name()
              + "'.");
    }
    this.problem = problem;
    this.settings = settings;
    this.logLeastWeight = relaxation.map(Relaxation::logLeastWeight).orElse(Double.NaN);
    Model sampled = relaxation.map(Relaxation::model).orElse(problem.model());
    this.run =
        new Run(
            new Workshop(sampled, samplers, settings.mixing(), settings.seed()),
            settings,
            runner,
            listener,
            stopwatch);
    this.selector = new Selector(run, samplers, problem.builtIn());
  }

  public Estimate estimate() {
    List<Span> spans = spans();
    Strategy.Outcome outcome;
    try {
      outcome = strategy(spans).estimate();
    } catch (CancellationException e) {
      throw stopped();
    }
    Ends ends = outcome.ends().centred(settings.accuracy().epsilon());
    Approach approach = outcome.approach();
    if (Double.isNaN(ends.point())) {
      throw stopped();
    }
    if (settings.accuracy().requireProof()
        && approach.guarantee().compareTo(Guarantee.PROVEN) > 0) {
      throw new RefusalException(
          "A proof is required, but the answer is "
              + approach.guarantee().label()
              + ". "
              + String.join(" ", outcome.warnings()));
    }
    List<String> warnings = new ArrayList<>(problem.model().description().warnings());
    warnings.addAll(outcome.warnings());
    boolean converged = outcome.converged();
    if (spans.get(0).findsNone(ends)) {
      converged = approach.guarantee() != Guarantee.UNPROVEN;
      ends = converged ? Ends.exactly(LogMath.ZERO) : ends;
      warnings.add(
          converged
              ? "No state meets the constraints: Z = 0."
              : "A search for a state that meets the constraints was made, and none was found. That does not prove that there is none.");
    }
    return new Estimate(
        ends.point(),
        ends.low(),
        ends.high(),
        converged,
        question(),
        approach,
        run.cost(),
        outcome.trace(),
        warnings);
  }

  public Plan plan() {
    try {
      Strategy.Forecast forecast = strategy(spans()).forecast();
      return new Plan(
          question(),
          forecast.approach(),
          forecast.cost(),
          problem.model().description().warnings());
    } catch (CancellationException e) {
      throw stopped();
    }
  }

  /**
   * Passes independent states to a consumer. All of them together are within kappa of the Gibbs
   * distribution.
   */
  public Approach sample(long count, Consumer<int[]> consumer) {
    Model model = run.workshop.model;
    if (model.anchors().get(0).lnZ() == LogMath.ZERO) {
      throw new RefusalException("No state meets the constraints, so there is nothing to sample.");
    }
    double beta = Span.finite(model, problem.beta());
    new Precision(model, problem).checkSampling(beta, settings.accuracy().kappa());
    double distance = settings.accuracy().kappa() / (double) count;
    int each =
        Math.max(1, Math.min(Chains.LANES, MOST_VALUES_PER_TASK / Math.max(1, model.sites())));
    try {
      Supply supply =
          selector
              .oracle(new Interval(beta, beta), distance, each, Double.POSITIVE_INFINITY)
              .orRefuse("Set mixing.mode to stated, measured or fixed, which gives up the proof.");
      if (!supply.quote().givesStates()) {
        throw new BadInputException(
            "The sampler '" + supply.sampler() + "' gives energies only, not states.");
      }
      run.execute(
          (count - 1) / each + 1,
          index ->
              new SampleTask(
                  supply.source(), distance, (int) Math.min(each, count - index * each), index),
          (index, parts) -> {
            parts.forEach(
                values ->
                    consumer.accept(
                        allowed(Arrays.stream(values).mapToInt(value -> (int) value).toArray())));
            return true;
          });
      return new Approach(
          "sample",
          supply.sampler(),
          "",
          supply.guarantee(),
          false,
          "The samples come from "
              + supply.evidence()
              + "."
              + selector.caveat(List.of(supply.sampler())),
          Optional.empty());
    } catch (CancellationException e) {
      throw stopped();
    }
  }

  /** A stand-in has samples even when the real distribution has none. */
  private int[] allowed(int[] state) {
    double energy = problem.model().energy(state);
    if (Double.isInfinite(energy)
        || (Double.isInfinite(problem.beta())
            && Math.abs(energy) > problem.model().energyRange().gap() / 2)) {
      throw new RefusalException(
          "A sample broke a constraint: either no state meets them all, or the chains are too short to find one.");
    }
    return state;
  }

  private static RefusalException stopped() {
    return new RefusalException(
        "The run was stopped before it had an answer. Allow more time; of the methods, only the bracket has an interval before its end.");
  }

  private Question question() {
    return new Question(
        problem.model().description(),
        problem.beta(),
        problem.fromBeta(),
        settings.accuracy().epsilon(),
        settings.accuracy().confidence(),
        settings.seed());
  }

  /**
   * The curve should cover the range that users expect, which starts at the model's first anchor.
   */
  private List<Span> spans() {
    List<Span> all =
        new Precision(run.workshop.model, problem)
            .usable(Span.candidates(run.workshop.model, problem, logLeastWeight), settings);
    List<Span> accepted = all.stream().filter(span -> selector.accepts(span.betas())).toList();
    return accepted.isEmpty()
            || settings.course().wantsCurve()
            || run.workshop.model instanceof Spectrum
        ? all.subList(0, 1)
        : accepted;
  }

  private Strategy strategy(List<Span> spans) {
    if (spans.get(0).isEmpty()) {
      return new Known(spans.get(0));
    }
    String asked = "The method was asked for.";
    Strategy strategy =
        switch (settings.method()) {
          case AUTO -> automatic(spans);
          case BRACKET -> bracket(spans, asked);
          case TPA ->
              PlainTpa.of(run, selector, Frame.best(run.workshop.model, spans.get(0)), asked);
          case PAIRED_PRODUCT ->
              draft(spans, Double.POSITIVE_INFINITY).complete(run, selector, asked);
        };
    if (!(strategy instanceof Bracket)
        && !settings.course().epsilons().equals(List.of(settings.accuracy().epsilon()))) {
      throw new BadInputException(
          "The checkpoint holds a different problem: it is for epsilon = "
              + settings.firstEpsilon()
              + ", and only the bracket can change its epsilon.");
    }
    return strategy;
  }

  /**
   * The draft with the least bound on q for which an oracle is found, or else the failed draft for
   * the first anchor.
   */
  private PairedProduct.Draft draft(List<Span> spans, double mostNanos) {
    Map<Span, PairedProduct.Draft> failed = new HashMap<>();
    for (Frame frame :
        spans.stream()
            .map(span -> Frame.best(run.workshop.model, span))
            .sorted(Comparator.comparingDouble(Frame::qBound))
            .toList()) {
      PairedProduct.Draft draft = PairedProduct.Draft.of(run, selector, frame, mostNanos);
      if (draft.found().supply().isPresent()) {
        return draft;
      }
      failed.put(frame.span(), draft);
    }
    return Objects.requireNonNull(failed.get(spans.get(0)));
  }

  private Strategy automatic(List<Span> spans) {
    if (settings.course().hurried()) {
      return bracket(spans, "Only the bracket has an interval at a time limit.");
    }
    if (settings.drawsOnly()) {
      return bracket(spans, "bracket.draws-only asks for the bracket.");
    }
    if (run.workshop.model.sites()
            * LEAST_UPDATE_NANOS
            * 8
            / Theorem.tildeSquared(settings.firstEpsilon())
        < PAIRED_PRODUCT_NANOS / run.workshop.model.sites()) {
      PairedProduct.Draft draft = draft(spans, PAIRED_PRODUCT_NANOS);
      if (draft.found().supply().isPresent()) {
        return draft.complete(
            run, selector, "The paired product can meet its budget in under 3 s of counted work.");
      }
    }
    return bracket(
        spans, "The paired product cannot meet its budget in under 3 s of counted work.");
  }

  private Bracket bracket(List<Span> spans, String choice) {
    return new Bracket(run, spans, Passes.choose(run, selector, spans), choice);
  }

  /** The answer of a span that needs no sampling. */
  private final class Known implements Strategy {
    private final Span span;
    private final Approach approach;

    Known(Span span) {
      this.span = span;
      this.approach =
          new Approach(
              "closed-form",
              "none",
              "No sampling is needed.",
              problem.builtIn() ? Guarantee.EXACT : Guarantee.ASSUMED,
              problem.builtIn(),
              "The value follows from what the model knows at its anchor."
                  + selector.caveat(List.of()),
              Optional.empty());
    }

    @Override
    public Outcome estimate() {
      return new Outcome(span.answer(Ends.exactly(0)), true, approach, Trace.EMPTY, List.of());
    }

    @Override
    public Forecast forecast() {
      return new Forecast(approach, run.cost());
    }
  }
}
