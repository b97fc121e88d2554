package org.partita.estimator.internal;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.partita.api.BadInputException;
import org.partita.api.RefusalException;
import org.partita.api.internal.Cancellation;
import org.partita.estimator.internal.exact.ClosedForm;
import org.partita.estimator.internal.exact.ExactChooser;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Method;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;

/** Picks the method of a run. It is the only place that compares methods. */
public final class MethodChooser {

  /**
   * What {@code auto} chose. A checkpoint keeps it, so that a resumed run goes on with the same
   * method.
   */
  public record Choice(MethodName method, String reason) {
    public static final String DECISION = "method";
  }

  /** A method that is ready to run, and the reason why it was chosen. */
  record Chosen(Estimation estimation, String reason) {}

  private final Map<MethodName, Provider<Method>> methods;
  private final Provider<ClosedForm> closedForm;
  private final Problem problem;
  private final Settings settings;
  private final Trust trust;
  private final Run run;

  @Inject
  public MethodChooser(
      Map<MethodName, Provider<Method>> methods,
      Provider<ClosedForm> closedForm,
      Problem problem,
      Settings settings,
      Trust trust,
      Run run) {
    this.methods = methods;
    this.closedForm = closedForm;
    this.problem = problem;
    this.settings = settings;
    this.trust = trust;
    this.run = run;
  }

  /**
   * Mixing bounds and layouts are worked out on this thread, and can take long on an awkward graph.
   * A resumed run is not stopped here, since that would hide its saved work.
   */
  Chosen choose() {
    return run.log().stored().isEmpty()
        ? Cancellation.heeding(run.progress()::mustStop, this::prepared)
        : prepared();
  }

  private Chosen prepared() {
    if (problem.isBand()) {
      checkBand();
    }
    Optional<Estimation> known =
        settings.method() == MethodName.EXACT || problem.isBand()
            ? Optional.empty()
            : closedForm.get().of(problem).map(closedForm.get()::estimation);
    if (known.isPresent()) {
      return new Chosen(known.get(), "");
    } else if (settings.method() != MethodName.AUTO) {
      return new Chosen(method(settings.method()).prepare(), "The method was asked for.");
    }
    // A resumed run repeats the quick trials, and so finds the plan that the first one used.
    boolean triesExact =
        ExactChooser.isAllowed(settings, trust)
            && run.decided(Choice.DECISION, Choice.class).stream()
                .allMatch(earlier -> earlier.method == MethodName.EXACT);
    Optional<Estimation> exact =
        triesExact ? method(MethodName.EXACT).prepareIfCheap() : Optional.empty();
    Choice choice =
        run.decide(
            Choice.DECISION,
            Choice.class,
            () ->
                exact.isPresent()
                    ? new Choice(MethodName.EXACT, "The exact sum is cheap.")
                    : sampling());
    try {
      return new Chosen(exact.orElseGet(() -> method(choice.method).prepare()), choice.reason);
    } catch (RefusalException refusal) {
      return exactInstead(refusal);
    }
  }

  private void checkBand() {
    if (settings.method() == MethodName.PAIRED_PRODUCT
        || settings.method() == MethodName.TPA
        || !settings.tuning().equals(Settings.Tuning.TUNED)) {
      throw new BadInputException(
          "'betas' needs the method auto, exact, bracket, importance or mini-bucket. The paired product, TPA and their parameters serve one beta at a time.");
    }
  }

  /** The bracket takes whatever is left, and weighs its own sources as it goes. */
  private Choice sampling() {
    if (problem.isBand()) {
      return new Choice(
          MethodName.BRACKET, "Of the sampling methods, only the bracket gives a band.");
    } else if (settings.firstRun().hasTimeLimit()) {
      return new Choice(MethodName.BRACKET, "Only the bracket has an interval at a time limit.");
    } else if (settings.drawsOnly()) {
      return new Choice(MethodName.BRACKET, "bracket.draws-only asks for the bracket.");
    }
    return pairedProductIsCheap()
        ? new Choice(
            MethodName.PAIRED_PRODUCT,
            "The paired product can meet its budget in under 3 s of counted work.")
        : new Choice(
            MethodName.BRACKET,
            "The paired product cannot meet its budget in under 3 s of counted work.");
  }

  private boolean pairedProductIsCheap() {
    try {
      return method(MethodName.PAIRED_PRODUCT).prepareIfCheap().isPresent();
    } catch (RefusalException refusal) {
      // The user's own parameters must not be ignored. Otherwise the bracket may have another way.
      if (settings.tables().keepsSampling()) {
        throw refusal;
      }
      return false;
    }
  }

  private Chosen exactInstead(RefusalException refusal) {
    try {
      if (ExactChooser.isAllowed(settings, trust)) {
        return new Chosen(
            method(MethodName.EXACT).prepare(), "No sampling method can answer this.");
      }
    } catch (RefusalException tooWide) {
      refusal.addSuppressed(tooWide);
    }
    throw refusal;
  }

  private Method method(MethodName name) {
    return Objects.requireNonNull(methods.get(name)).get();
  }
}
