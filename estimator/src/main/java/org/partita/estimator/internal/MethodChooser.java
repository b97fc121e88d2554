package org.partita.estimator.internal;

import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Method;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Run;

/** Picks the method of a run. It is the only place that compares methods. */
public final class MethodChooser {
  /** The paired product is chosen up to this much counted work: about three seconds of one core. */
  private static final double PAIRED_PRODUCT_NANOS = 3e9;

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
  private final Settings settings;
  private final Run run;

  @Inject
  public MethodChooser(
      Map<MethodName, Provider<Method>> methods,
      Provider<ClosedForm> closedForm,
      Settings settings,
      Run run) {
    this.methods = methods;
    this.closedForm = closedForm;
    this.settings = settings;
    this.run = run;
  }

  Chosen choose() {
    Optional<Estimation> known = closedForm.get().ifKnown();
    if (known.isPresent()) {
      return new Chosen(known.get(), "");
    }
    Choice choice =
        settings.method() == MethodName.AUTO
            ? run.decide(Choice.DECISION, Choice.class, this::automatic)
            : new Choice(settings.method(), "The method was asked for.");
    return new Chosen(method(choice.method).prepare(), choice.reason);
  }

  private Choice automatic() {
    if (settings.firstRun().hasTimeLimit()) {
      return new Choice(MethodName.BRACKET, "Only the bracket has an interval at a time limit.");
    }
    if (settings.drawsOnly()) {
      return new Choice(MethodName.BRACKET, "bracket.draws-only asks for the bracket.");
    }
    return method(MethodName.PAIRED_PRODUCT).prepareWithin(PAIRED_PRODUCT_NANOS).isPresent()
        ? new Choice(
            MethodName.PAIRED_PRODUCT,
            "The paired product can meet its budget in under 3 s of counted work.")
        : new Choice(
            MethodName.BRACKET,
            "The paired product cannot meet its budget in under 3 s of counted work.");
  }

  private Method method(MethodName name) {
    return Objects.requireNonNull(methods.get(name)).get();
  }
}
