package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.partita.api.CurvePoint;
import org.partita.api.internal.LogMath;

/** The bracket's epochs, and the one interval that they give together. */
final class Ledger {
  /**
   * The failure probability is divided in advance: among the pilot's rounds, the first main epoch,
   * and any later ones.
   */
  private static final double PILOT_SHARE = 0.02;

  private static final double MAIN_SHARE = 0.85;
  private static final double RESTART_SHARE = 1 - PILOT_SHARE - MAIN_SHARE;

  private final double delta;
  private final boolean upperEndHolds;
  private final List<Epoch> epochs = new ArrayList<>();
  private int mainEpochs;

  /** {@code upperEndHolds} if return passes start from an oracle. */
  Ledger(double delta, boolean upperEndHolds) {
    this.delta = delta;
    this.upperEndHolds = upperEndHolds;
  }

  Epoch openPilot(Span span, Schedule schedule, int groupSize) {
    return open(
        span, schedule, groupSize, PILOT_SHARE / ((epochs.size() + 1.0) * (epochs.size() + 2.0)));
  }

  Epoch openMain(Span span, Schedule schedule, int groupSize) {
    int restarts = mainEpochs++;
    return open(
        span,
        schedule,
        groupSize,
        restarts == 0 ? MAIN_SHARE : RESTART_SHARE / (restarts * (restarts + 1.0)));
  }

  private Epoch open(Span span, Schedule schedule, int groupSize, double share) {
    epochs.add(new Epoch(span, schedule, groupSize, share * delta));
    return epochs.get(epochs.size() - 1);
  }

  /** The epoch whose outward passes took the most steps. */
  Optional<Epoch> best() {
    return epochs.stream()
        .filter(epoch -> epoch.effort() > 0)
        .max(Comparator.comparingDouble(Epoch::effort));
  }

  /**
   * The highest lower end and the lowest upper end; they may cross. Of round trips only the best
   * epoch's count, since short ones can be wrong.
   */
  Ends ends() {
    List<Ends> all =
        epochs.stream()
            .filter(epoch -> epoch.passes() > 0)
            .map(epoch -> epoch.span.answer(epoch.ends()))
            .toList();
    double low = all.stream().mapToDouble(Ends::low).max().orElse(LogMath.ZERO);
    Ends best = best().map(epoch -> epoch.span.answer(epoch.ends())).orElse(Ends.UNKNOWN);
    return new Ends(
        low,
        best.point(),
        upperEndHolds
            ? all.stream().mapToDouble(Ends::high).min().orElse(best.high())
            : best.high());
  }

  /**
   * Whether the interval is narrow enough. An unproven upper end must come from an epoch that is
   * narrow by itself: on its way down past an older lower end, it would look narrow for a moment.
   */
  boolean meets(double epsilon) {
    return ends().meets(epsilon)
        && (upperEndHolds
            || best().filter(epoch -> epoch.span.answer(epoch.ends()).meets(epsilon)).isPresent());
  }

  void refresh() {
    epochs.stream().filter(epoch -> epoch.passes() > 0).forEach(Epoch::refresh);
  }

  /** The curve of the best epoch that has enough groups for standard errors. */
  List<CurvePoint> curve() {
    return epochs.stream()
        .filter(epoch -> epoch.curve.groups() > 1)
        .max(Comparator.comparingDouble(Epoch::effort))
        .map(epoch -> epoch.curve.points())
        .orElse(List.of());
  }
}
