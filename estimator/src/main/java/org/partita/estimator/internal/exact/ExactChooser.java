package org.partita.estimator.internal.exact;

import jakarta.inject.Inject;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.partita.api.RefusalException;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.api.internal.elimination.SharedTables;
import org.partita.estimator.internal.oracle.Trust;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.WorkBudget;

/**
 * Decides whether a run is exact, and by which solver. It is the only place that compares solvers.
 *
 * <p>A <em>trial</em> is work that may give nothing: a search for a plan, or a sum under a cap.
 * Each solver's trials double, and the cheapest goes first, with a head start for a promising job.
 * They end once a sum is known to cost only a few times the next trial, so they add at most about
 * half to its cost.
 */
public final class ExactChooser {
  /** A known sum goes before a trial unless it costs this many times more. */
  private static final double TRIALS_PER_SUM = 4;

  /** A capped job that is not promising seldom finishes after this, and would hold up a refusal. */
  private static final double MOST_LONG_SHOT_NANOS = 5 * WorkBudget.CHEAP_NANOS;

  /** A longer search for a plan gains about this factor at most. */
  private static final double MOST_GAIN_FROM_SEARCH = 1000;

  /** Trials hold up the first answer, so those made at once get this share of a time limit. */
  private static final double AT_ONCE_TRIAL_SHARE = 0.1;

  /**
   * What the solvers may spend, in counted nanoseconds.
   *
   * @param effort the most for one trial, without its setup
   * @param trial the most for one trial, with it
   * @param sum the most for a sum of known cost
   * @param hopeless above this price, no longer search is made
   * @param promising the greatest cap for a job that is the model's best hope
   */
  public record Limits(double effort, double trial, double sum, double hopeless, double promising)
      implements Serializable {
    private static final double ANY = Double.POSITIVE_INFINITY;
    private static final double FIVE_MINUTES = 3e11;

    /** Where nothing but an exact answer will do. */
    public static final Limits INSISTING =
        new Limits(ANY, FIVE_MINUTES, FIVE_MINUTES, ANY, FIVE_MINUTES);

    /**
     * Before any other method starts. A sum leaves half of a time limit, in case the machine is
     * slow. A ratio gets more, since the bracket has no exact sum for it.
     */
    public static Limits atOnce(WorkBudget budget, boolean isRatio) {
      double limit = budget.firstTimeLimit() * 1e9;
      double sum =
          budget.atOnce(
              isRatio ? 5 * WorkBudget.CHEAP_NANOS : Math.min(WorkBudget.CHEAP_NANOS, limit / 2));
      double effort = WorkBudget.QUICK_SEARCH_NANOS;
      double forTrials = Math.min(sum, AT_ONCE_TRIAL_SHARE * limit);
      // Under a time limit a search runs in the bracket, which keeps its bounds if the clock stops
      // it.
      return new Limits(effort, effort + forTrials, sum, 0, Double.isFinite(limit) ? 0 : sum);
    }

    /**
     * In the bracket. A sum that the clock cuts short gives nothing, so it must fit what is left.
     */
    public static Limits competing(WorkBudget budget, double workSoFar) {
      double proof = budget.proofNanos();
      return new Limits(
          ANY,
          proof / TRIALS_PER_SUM,
          budget.hasTimeLimit() ? proof - workSoFar : proof,
          MOST_GAIN_FROM_SEARCH * proof,
          proof);
    }

    /** Where another way is known to take so much work. */
    public static Limits beating(double nanos) {
      return new Limits(
          ANY, nanos / TRIALS_PER_SUM / 2, nanos, MOST_GAIN_FROM_SEARCH * nanos, nanos);
    }

    /**
     * Whether a job is not worth its setup. If minutes are allowed, a guess is heeded only for a
     * capped job, which would use them all before it failed.
     */
    public boolean rulesOut(ExactJob job) {
      if (job instanceof ExactJob.Capped) {
        return job.looksHopeless() || !WorkBudget.fitsHeap(job.setup().bytes());
      }
      return !equals(INSISTING)
          && (!WorkBudget.fitsHeap(job.setup().bytes())
              || (sum < FIVE_MINUTES && job.looksHopeless()));
    }
  }

  /** Whether a job knows its cost, and if not, whether it is the model's best hope. */
  public enum Kind {
    PRICED,
    CAPPED,
    PROMISING;

    static Kind of(ExactJob job) {
      return job instanceof ExactJob.Capped capped
          ? (capped.isPromising() ? PROMISING : CAPPED)
          : PRICED;
    }
  }

  /**
   * A solver that has made an offer, and what its latest trial found.
   *
   * @param effort that of the latest trial, or 0 before the first
   * @param price of the sum; infinite if unknown
   */
  public record Candidate(
      ExactSolver solver,
      Kind kind,
      double setupNanos,
      double effort,
      Elimination.Size price,
      boolean fitsHeap) {
    public static final Elimination.Size NO_PRICE = new Elimination.Size(Limits.ANY, 0, 0);

    public Candidate after(double trialEffort, Elimination.Size found, boolean fits) {
      return new Candidate(solver, kind, setupNanos, trialEffort, found, fits);
    }

    public boolean isCapped() {
      return kind != Kind.PRICED;
    }
  }

  /** A trial with some effort, or the sum by the plan that this effort has found. */
  public record Step(Candidate candidate, double effort, boolean isTrial, double nanos) {}

  private final Set<ExactSolver> solvers;

  @Inject
  public ExactChooser(Set<ExactSolver> solvers) {
    this.solvers = solvers;
  }

  /** Whether {@code auto} may answer without sampling. */
  public static boolean isAllowed(Settings settings, Trust trust) {
    return settings.allowsExact() && !trust.hasReplacements();
  }

  /** The solvers that offer a job at each of some betas. {@code declined} hears any reasons. */
  public List<Candidate> candidates(
      SharedTables tables, List<Double> betas, Consumer<RefusalException> declined) {
    List<Candidate> candidates = new ArrayList<>();
    for (ExactSolver solver : solvers) {
      try {
        List<ExactJob> jobs =
            betas.stream().flatMap(beta -> solver.offer(tables, beta).stream()).toList();
        if (jobs.size() == betas.size()) {
          double setup = jobs.stream().mapToDouble(job -> job.setup().nanos()).sum();
          candidates.add(
              new Candidate(solver, Kind.of(jobs.get(0)), setup, 0, Candidate.NO_PRICE, true));
        }
      } catch (RefusalException reason) {
        declined.accept(reason);
      }
    }
    return candidates;
  }

  /** The next step, or none if no solver can finish within the limits. */
  public static Optional<Step> next(Collection<Candidate> candidates, Limits limits) {
    Optional<Step> sum = cheapestSum(candidates, limits);
    return candidates.stream()
        .flatMap(candidate -> nextTrial(candidate, limits).stream())
        .filter(trial -> sum.isEmpty() || TRIALS_PER_SUM * trial.nanos < sum.get().nanos)
        .min(
            Comparator.comparingDouble(
                trial ->
                    trial.nanos / (trial.candidate.kind == Kind.PROMISING ? TRIALS_PER_SUM : 1)))
        .or(() -> sum);
  }

  /** The cheapest sum that is known to be affordable. */
  public static Optional<Step> cheapestSum(Collection<Candidate> candidates, Limits limits) {
    return candidates.stream()
        .filter(candidate -> candidate.fitsHeap && candidate.price.nanos() <= limits.sum)
        .map(candidate -> new Step(candidate, candidate.effort, false, candidate.price.nanos()))
        .min(Comparator.comparingDouble(Step::nanos));
  }

  private static Optional<Step> nextTrial(Candidate last, Limits limits) {
    // A trial repeats some of its setup, so after the first none is smaller than that.
    double doubled =
        last.effort == 0
            ? WorkBudget.QUICK_SEARCH_NANOS
            : Math.max(2 * last.effort, last.setupNanos);
    return (last.isCapped()
            ? greaterCap(last, doubled, limits)
            : longerSearch(last, doubled, limits))
        .filter(step -> step.effort > last.effort);
  }

  private static Optional<Step> longerSearch(Candidate last, double doubled, Limits limits) {
    double effort = Math.min(doubled, WorkBudget.THOROUGH_SEARCH_NANOS);
    double nanos = last.setupNanos + effort;
    boolean mayGain = last.effort == 0 || last.price.nanos() <= limits.hopeless;
    return mayGain && effort <= limits.effort && nanos <= limits.trial
        ? Optional.of(new Step(last, effort, true, nanos))
        : Optional.empty();
  }

  /** The job goes on from its last cap. A long shot never holds up the first answer. */
  private static Optional<Step> greaterCap(Candidate last, double doubled, Limits limits) {
    double most =
        last.kind == Kind.PROMISING
            ? limits.promising
            : Double.isFinite(limits.effort) ? 0 : Math.min(MOST_LONG_SHOT_NANOS, limits.trial);
    double effort = Math.min(doubled, most);
    double nanos = last.effort == 0 ? last.setupNanos + effort : effort - last.effort;
    return last.fitsHeap && last.setupNanos <= most
        ? Optional.of(new Step(last, effort, true, nanos))
        : Optional.empty();
  }

  /** What the steps of a search do, for one kind of exact answer. */
  public interface Goal<R> {
    /** A job of the candidate, which tells what its setup needs. */
    ExactJob job(Candidate candidate);

    /** A trial of a priced solver: the cost of the answer by the plan that it finds. */
    Elimination.Size price(Step step);

    /** A trial of a capped solver: the answer, if it was found within the cap. */
    Optional<R> attempt(Step step);

    /** The answer by a priced solver's plan. */
    R answer(Step step);
  }

  /**
   * Makes trials, and notes them in {@code candidates}, until there is an answer or can be none.
   */
  public static <R> Optional<R> search(List<Candidate> candidates, Limits limits, Goal<R> goal) {
    while (true) {
      Step step = next(candidates, limits).orElse(null);
      if (step == null) {
        return Optional.empty();
      }
      Candidate candidate = step.candidate();
      if (!step.isTrial()) {
        return Optional.of(goal.answer(step));
      } else if (limits.rulesOut(goal.job(candidate))) {
        candidates.remove(candidate);
        continue;
      }
      Optional<R> found = candidate.isCapped() ? goal.attempt(step) : Optional.empty();
      if (found.isPresent()) {
        return found;
      }
      Elimination.Size price = candidate.isCapped() ? Candidate.NO_PRICE : goal.price(step);
      candidates.set(
          candidates.indexOf(candidate),
          candidate.after(step.effort(), price, WorkBudget.fitsHeap(price.bytes())));
    }
  }
}
