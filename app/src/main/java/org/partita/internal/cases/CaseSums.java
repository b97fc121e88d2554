package org.partita.internal.cases;

import com.google.common.base.Suppliers;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import org.partita.api.Description;
import org.partita.api.Model;
import org.partita.api.RefusalException;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.Projection;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.Shifted;
import org.partita.api.internal.elimination.Elimination;
import org.partita.elimination.internal.ClampedSums;
import org.partita.elimination.internal.RepeatedSums;
import org.partita.estimator.internal.problem.ComputedValue;
import org.partita.estimator.internal.run.Stopwatch;
import org.partita.estimator.internal.run.WorkBudget;
import org.partita.models.internal.io.network.Network;
import org.partita.models.internal.io.network.Observations;

/**
 * The exact value of a case whose sum is small, without the wiring of a whole run. A narrow network
 * has one plan for all its cases. On any other, each case is first simplified by its evidence.
 *
 * <p>It declines all that is out of the ordinary, so that a whole run can answer it or say why not:
 * a projection, a wide sum, notable rounding, an infinite beta, or a ratio with no value. Threads
 * may share it.
 */
public final class CaseSums {
  /** About a quarter of a second. A larger sum can keep all the threads busy by itself. */
  private static final double MOST_ENTRIES = 2e8;

  /** The heap is shared as if so many sums ran at once, since no choice may count the threads. */
  private static final int ASSUMED_THREADS = 64;

  /** The whole network's tables can round worse than a case's own, if they hold huge entries. */
  private static final double MOST_CLAMPED_RELATIVE_ERROR = 1e-10;

  /** Half of what is notable is within the least epsilon, so every answer has converged. */
  private static final double MOST_ERROR = Rounding.NOTABLE / 2;

  /** The value of a case, the model that the case leaves, and the width of its sum. */
  record Found(ComputedValue value, Description model, int width, double seconds) {}

  private final RepeatedSums.Limits limits =
      new RepeatedSums.Limits(
          WorkBudget.QUICK_SEARCH_NANOS, MOST_ENTRIES, WorkBudget.tableBytes() / ASSUMED_THREADS);
  private final RepeatedSums sums = new RepeatedSums(limits);
  private final Network network;
  private final Shifted whole;
  private final double beta;
  private final OptionalDouble fromBeta;

  /** Made by the first task that needs it, so that a stop can interrupt the search. */
  private final Supplier<Optional<ClampedSums>> planAtBeta;

  private final Supplier<Optional<ClampedSums>> planAtFromBeta;

  /** {@code whole} is the network's model without any case. */
  public CaseSums(Network network, Model whole, double beta, OptionalDouble fromBeta) {
    this.network = network;
    this.whole = Shifted.of(whole);
    this.beta = beta;
    this.fromBeta = fromBeta;
    this.planAtBeta = Suppliers.memoize(() -> plan(beta));
    this.planAtFromBeta = Suppliers.memoize(() -> plan(fromBeta.orElseThrow()));
  }

  private Optional<ClampedSums> plan(double at) {
    return unlessOverflowing(() -> ClampedSums.of(whole.model(), at, limits));
  }

  /** The value of a case, or empty if it needs a whole run. */
  Optional<Found> sum(Observations one) {
    if (whole.model() instanceof Projection
        || Double.isInfinite(beta)
        || Double.isInfinite(fromBeta.orElse(0))) {
      return Optional.empty();
    }
    return unlessOverflowing(() -> clamped(one)).or(() -> unlessOverflowing(() -> simplified(one)));
  }

  private static <T> Optional<T> unlessOverflowing(Supplier<Optional<T>> work) {
    try {
      return work.get();
    } catch (RefusalException overflow) {
      return Optional.empty();
    }
  }

  private Optional<Found> clamped(Observations one) {
    Network.Clamp clamp = network.clamp(one, whole.model().description());
    return found(
            whole,
            clamp.description(),
            at ->
                (at == beta ? planAtBeta : planAtFromBeta)
                    .get()
                    .map(plan -> plan.sum(clamp.values())))
        .filter(
            found ->
                found.value.error()
                    <= MOST_CLAMPED_RELATIVE_ERROR * Math.max(1, Math.abs(found.value.lnZ())));
  }

  private Optional<Found> simplified(Observations one) {
    Model model = network.model(one);
    Shifted shifted = Shifted.of(model);
    return found(shifted, model.description(), at -> sums.sum(shifted.model(), at));
  }

  private Optional<Found> found(
      Shifted shifted, Description model, DoubleFunction<Optional<RepeatedSums.Sum>> sumAt) {
    Stopwatch stopwatch = Stopwatch.start(Double.POSITIVE_INFINITY);
    RepeatedSums.Sum above = sumAt.apply(beta).orElse(null);
    if (above == null) {
      return Optional.empty();
    }
    Optional<ComputedValue> value =
        fromBeta.isEmpty()
            ? Optional.of(
                plus(above.value(), 0, shifted.logScale(), -beta * shifted.energyOffset()))
            : sumAt
                .apply(fromBeta.getAsDouble())
                .map(RepeatedSums.Sum::value)
                .filter(below -> below.lnZ() != LogMath.ZERO)
                .map(below -> ratio(above.value(), below, shifted.energyOffset()));
    return value
        .filter(known -> known.error() <= MOST_ERROR)
        .map(known -> new Found(known, model, above.width(), stopwatch.seconds()));
  }

  private ComputedValue ratio(Elimination.Value above, Elimination.Value below, double offset) {
    double from = fromBeta.getAsDouble();
    return from == beta
        ? new ComputedValue(0, 0)
        : plus(above, below.error(), (from - beta) * offset, -below.lnZ());
  }

  /** A log sum with two more terms, which bring an error of their own. */
  private static ComputedValue plus(
      Elimination.Value sum, double error, double first, double second) {
    return sum.lnZ() == LogMath.ZERO
        ? new ComputedValue(LogMath.ZERO, 0)
        : ComputedValue.ofSum(sum.error() + error, first, second, sum.lnZ());
  }
}
