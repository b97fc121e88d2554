package org.partita.estimator.internal.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.partita.api.internal.elimination.Elimination;
import org.partita.elimination.internal.VariableElimination;
import org.partita.estimator.internal.exact.ExactChooser.Candidate;
import org.partita.estimator.internal.exact.ExactChooser.Limits;
import org.partita.estimator.internal.exact.ExactChooser.Step;
import org.partita.estimator.internal.run.WorkBudget;

class ExactChooserTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final double QUICK = WorkBudget.QUICK_SEARCH_NANOS;

  private static WorkBudget budget(double timeLimit) {
    return new WorkBudget(timeLimit, timeLimit, false, 60, false);
  }

  private static Candidate untried(boolean isCapped, double setupNanos) {
    return new Candidate(
        new VariableElimination(),
        isCapped ? ExactChooser.Kind.CAPPED : ExactChooser.Kind.PRICED,
        setupNanos,
        0,
        Candidate.NO_PRICE,
        true);
  }

  /** The steps that are taken if every search finds one price, and every capped sum fails. */
  private static List<Step> steps(Limits limits, double price, Candidate... untried) {
    List<Candidate> candidates = new ArrayList<>(List.of(untried));
    List<Step> steps = new ArrayList<>();
    while (steps.stream().allMatch(Step::isTrial)) {
      Optional<Step> next = ExactChooser.next(candidates, limits);
      if (next.isEmpty()) {
        break;
      }
      steps.add(next.get());
      Candidate tried = next.get().candidate();
      Elimination.Size found = new Elimination.Size(tried.isCapped() ? NONE : price, 0, 1);
      candidates.set(candidates.indexOf(tried), tried.after(next.get().effort(), found, true));
    }
    return steps;
  }

  private static double trialNanos(List<Step> steps) {
    return steps.stream().filter(Step::isTrial).mapToDouble(Step::nanos).sum();
  }

  @Test
  void aCheapSumFollowsOneQuickSearch() {
    assertThat(steps(Limits.atOnce(budget(NONE), false), 2.9e9, untried(false, 0)))
        .extracting(Step::nanos)
        .containsExactly(QUICK, 2.9e9);
  }

  @Test
  void littleIsTriedAtOnceBesideAShortTimeLimit() {
    Limits limits = Limits.atOnce(budget(3), false);
    assertThat(steps(limits, 1, untried(false, 1e9))).isEmpty();
    assertThat(steps(limits, 2e9, untried(false, 0), untried(true, 0)))
        .extracting(Step::nanos)
        .containsExactly(QUICK);
    assertThat(steps(limits, 1e9, untried(false, 1e8))).last().matches(step -> !step.isTrial());
  }

  @Test
  void aLongShotsCapsDoubleWithinAQuarterOfTheWorkForAProof() {
    List<Step> steps = steps(Limits.competing(budget(NONE), 0), NONE, untried(true, 0));
    assertThat(steps).extracting(Step::effort).startsWith(QUICK, 2 * QUICK, 4 * QUICK);
    assertThat(trialNanos(steps)).isCloseTo(1.5e10, within(1.0));
  }

  @Test
  void aPromisingJobGetsWhatIsCheapAtOnceAndThenAllTheWorkForAProof() {
    Candidate promising =
        new Candidate(
            new VariableElimination(), ExactChooser.Kind.PROMISING, 0, 0, Candidate.NO_PRICE, true);
    assertThat(trialNanos(steps(Limits.atOnce(budget(NONE), false), NONE, promising)))
        .isCloseTo(3e9, within(1.0));
    assertThat(steps(Limits.atOnce(budget(5), false), NONE, promising)).isEmpty();
    assertThat(trialNanos(steps(Limits.competing(budget(NONE), 0), NONE, promising)))
        .isCloseTo(6e10, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e9, 1e10, 1e11})
  void trialsAddLittleToASumOfKnownCost(double price) {
    List<Step> steps = steps(Limits.INSISTING, price, untried(false, 0), untried(true, 0));
    assertThat(steps).last().matches(step -> !step.isTrial() && !step.candidate().isCapped());
    assertThat(trialNanos(steps)).isLessThan(price);
  }

  @Test
  void aHopelessSearchGrowsOnlyIfNothingElseWillDo() {
    assertThat(steps(Limits.competing(budget(NONE), 0), NONE, untried(false, 0))).hasSize(1);
    assertThat(steps(Limits.INSISTING, NONE, untried(false, 0)))
        .last()
        .matches(step -> step.effort() == WorkBudget.THOROUGH_SEARCH_NANOS);
  }

  @Test
  void aSumMustFitTheTimeThatIsLeft() {
    assertThat(steps(Limits.competing(budget(10), 0), 1e10, untried(false, 0)))
        .anyMatch(step -> !step.isTrial());
    assertThat(steps(Limits.competing(budget(10), 1.5e10), 1e10, untried(false, 0)))
        .allMatch(Step::isTrial);
  }

  @Test
  void theCheapestSumThatFitsTheHeapIsTaken() {
    Candidate tooLarge = untried(false, 0).after(QUICK, new Elimination.Size(1, 0, 1), false);
    Candidate cheap = untried(false, 0).after(QUICK, new Elimination.Size(2, 0, 1), true);
    Candidate dear = untried(false, 0).after(QUICK, new Elimination.Size(3, 0, 1), true);
    assertThat(ExactChooser.next(List.of(dear, tooLarge, cheap), Limits.INSISTING))
        .contains(new Step(cheap, QUICK, false, 2));
  }
}
