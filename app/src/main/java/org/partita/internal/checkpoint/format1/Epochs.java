package org.partita.internal.checkpoint.format1;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.partita.api.BadInputException;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.estimator.internal.bracket.PriorWork;
import org.partita.estimator.internal.confidence.FixedEnds;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.problem.Ends;
import org.partita.estimator.internal.problem.Settings;

/**
 * Cuts a format-1 bracket into its epochs, and gives each the share of delta that it ran with. The
 * labels do not say where the pilot ended, so the old pilot's rule is applied to the results again.
 */
final class Epochs {
  private static final double PILOT_SHARE = 0.02;
  private static final double MAIN_SHARE = 0.85;
  private static final double RESTART_SHARE = 1 - PILOT_SHARE - MAIN_SHARE;
  private static final double PILOT_REACH = 4;
  private static final double RESTART_LOSS = 1.6;

  private final Model model;
  private final List<AnnealingRange> ranges;
  private final Settings settings;
  private final List<Format1Journal.Result> results;
  private final boolean roundTrips;
  private final List<Epoch> epochs = new ArrayList<>();
  private int next;
  private int groupSize;
  private int mainEpochs;

  Epochs(
      Model model,
      List<AnnealingRange> ranges,
      Settings settings,
      List<Format1Journal.Result> results) {
    this.model = model;
    this.ranges = ranges;
    this.settings = settings;
    this.results = results;
    this.roundTrips = results.get(0).kind().equals("round_trip");
    this.groupSize = settings.groupSize();
    Optional<Epoch> parent = readPilot();
    while (next < results.size()) {
      int restarts = mainEpochs++;
      parent =
          Optional.of(
              read(
                  parent,
                  restarts == 0 ? MAIN_SHARE : RESTART_SHARE / (restarts * (restarts + 1.0)),
                  Integer.MAX_VALUE));
    }
  }

  /** Returns the epoch whose schedule the first main epoch refitted, if the pilot ended. */
  private Optional<Epoch> readPilot() {
    List<Epoch> rivals = new ArrayList<>();
    while (next < results.size()
        && rivals.stream().noneMatch(rival -> rival.range.equals(rangeOf(results.get(next))))) {
      rivals.add(readPilotRound(Optional.empty()));
    }
    List<double[]> trend = new ArrayList<>();
    for (int round = 1; next < results.size(); round++) {
      rivals.sort(
          Comparator.comparingDouble(
              rival -> rival.loss(groupSize) * (double) rival.schedule.length()));
      if (round == 3) {
        rivals.subList(1, rivals.size()).clear();
      }
      Epoch best = rivals.get(0);
      if (round >= 2
          && !isSearching(best.range)
          && best.loss(groupSize) <= PILOT_REACH * settings.accuracy().logTolerance()) {
        return Optional.of(best);
      }
      trend.add(new double[] {(double) best.schedule.length(), best.loss(groupSize)});
      if (fallsSlowly(trend) && best.losesTooMuch()) {
        groupSize = Chains.LANES;
      }
      for (int i = 0; i < rivals.size() && next < results.size(); i++) {
        rivals.set(i, readPilotRound(Optional.of(rivals.get(i))));
      }
    }
    return Optional.empty();
  }

  /**
   * Whether the loss has fallen more slowly than the root of the length; each point holds the two.
   */
  private static boolean fallsSlowly(List<double[]> trend) {
    double[] last = trend.get(trend.size() - 1);
    return trend.stream()
        .skip(2)
        .filter(point -> point[0] * 4 <= last[0])
        .reduce((earlier, later) -> later)
        .map(then -> last[1] > then[1] * Math.pow(then[0] / last[0], 0.5))
        .orElse(false);
  }

  private boolean isSearching(AnnealingRange range) {
    double high =
        (roundTrips ? best().stream() : epochs.stream())
            .mapToDouble(epoch -> epoch.range.answer(epoch.latest()).high())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return high < range.logLeastWeight()
        || epochs.stream()
            .allMatch(epoch -> epoch.range.answer(epoch.latest()).low() == LogMath.ZERO);
  }

  private Epoch readPilotRound(Optional<Epoch> parent) {
    return read(
        parent,
        PILOT_SHARE / ((epochs.size() + 1.0) * (epochs.size() + 2.0)),
        groupSize > 16 ? 4 : 2);
  }

  /** A label reads: route, index, group size, range, cells, length. */
  private Epoch read(Optional<Epoch> parent, double share, int mostTasks) {
    Format1Journal.Result first = results.get(next);
    AnnealingRange range = rangeOf(first);
    EpochSchedule schedule =
        parent
            .map(earlier -> earlier.refittedTo(first.number(5)))
            .orElseGet(() -> EpochSchedule.first(model, range));
    if (schedule.steps().length != first.number(4)
        || parent.filter(earlier -> !earlier.range.equals(range)).isPresent()) {
      throw outOfPlace(first);
    }
    Epoch epoch =
        new Epoch(
            range,
            schedule,
            first.kind().equals("draws") ? groupSize : (int) first.number(2),
            share * settings.accuracy().delta());
    epochs.add(epoch);
    for (int tasks = 0;
        tasks < mostTasks
            && next < results.size()
            && results.get(next).label().subList(2, 6).equals(first.label().subList(2, 6));
        tasks++) {
      if (results.get(next).number(1) != next) {
        throw outOfPlace(results.get(next));
      }
      epoch.add(results.get(next++));
    }
    return epoch;
  }

  private AnnealingRange rangeOf(Format1Journal.Result result) {
    return ranges.stream()
        .filter(
            range ->
                result
                    .label()
                    .get(3)
                    .equals(range.isAnchored() ? "anchor" + range.anchor() : "ratio"))
        .findFirst()
        .orElseThrow(() -> outOfPlace(result));
  }

  private static BadInputException outOfPlace(Format1Journal.Result result) {
    return Format1Journal.damaged(
        "it holds the task '" + String.join(" ", result.label()) + "' where another is due");
  }

  private Optional<Epoch> best() {
    return epochs.stream()
        .filter(epoch -> epoch.effort() > 0)
        .max(Comparator.comparingDouble(Epoch::effort));
  }

  /**
   * Whether the old run may have opened one more epoch, whose first task was in flight and left no
   * record.
   */
  private boolean restartWasDue(double low, double high, List<Double> epsilons) {
    double epsilon = epsilons.get(epsilons.size() - 1);
    Epoch last = epochs.get(epochs.size() - 1);
    return mainEpochs > 0
        && !new Ends(low, low, high).meets(epsilon)
        && (last.loss() > RESTART_LOSS * Math.log1p(epsilon)
            || low > last.widened(last.last()).high());
  }

  /**
   * The intersection of the epochs' intervals. Of round trips, only the last word of the best epoch
   * counts.
   */
  PriorWork priorWork(Guarantee lowBasis, Guarantee highBasis, List<Double> epsilons) {
    epochs.forEach(Epoch::finish);
    Ends ofBest = best().map(epoch -> epoch.widened(epoch.last())).orElse(Ends.UNKNOWN);
    double low =
        epochs.stream()
            .mapToDouble(
                epoch ->
                    epoch
                        .widened(lowBasis == Guarantee.UNPROVEN ? epoch.last() : epoch.tightest())
                        .low())
            .max()
            .orElseThrow();
    double high =
        roundTrips
            ? ofBest.high()
            : epochs.stream()
                .mapToDouble(
                    epoch ->
                        epoch
                            .widened(
                                highBasis == Guarantee.UNPROVEN ? epoch.last() : epoch.tightest())
                            .high())
                .min()
                .orElseThrow();
    boolean settled = !roundTrips || ofBest.meets(epsilons.get(epsilons.size() - 1));
    double stakes =
        best().map(epoch -> epoch.stakes(settings.accuracy().logTolerance())).orElse(0.0);
    Optional<Epoch> shown =
        epochs.stream()
            .filter(epoch -> epoch.curve.groups() > 1)
            .max(Comparator.comparingDouble(Epoch::effort));
    return new PriorWork(
        new FixedEnds(
            new Ends(low, ofBest.point(), high),
            lowBasis,
            highBasis,
            settled,
            stakes,
            ranges.get(0).logLeastWeight()),
        RESTART_SHARE
            * settings.accuracy().delta()
            / (Math.max(1, mainEpochs) + (restartWasDue(low, high, epsilons) ? 1 : 0)),
        results.size(),
        Migration.spent(results),
        shown.map(epoch -> epoch.curve.points()).orElse(List.of()),
        best().map(epoch -> epoch.schedule.shown()).orElse(List.of()));
  }
}
