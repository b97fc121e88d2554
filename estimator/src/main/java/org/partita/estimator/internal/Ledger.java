package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.partita.api.CurvePoint;
import org.partita.api.internal.LogMath;

/** The bracket's epochs, and the one interval that they give together. */
final class Ledger {
  /** The share of the failure probability that the pilot's rounds divide among themselves. */
  private static final double PILOT_SHARE = 0.02;

  private final double delta;
  private final boolean upperEndHolds;
  private final List<Epoch> epochs = new ArrayList<>();

  /** {@code upperEndHolds} if return passes start from an oracle. */
  Ledger(double delta, boolean upperEndHolds) {
    this.delta = delta;
    this.upperEndHolds = upperEndHolds;
  }

  Epoch openPilot(Span span, Schedule schedule, int groupSize) {
    return open(
        span, schedule, groupSize, PILOT_SHARE / ((epochs.size() + 1.0) * (epochs.size() + 2.0)));
  }

  /** Call it once at most. */
  Epoch openMain(Span span, Schedule schedule, int groupSize) {
    return open(span, schedule, groupSize, 1 - PILOT_SHARE);
  }

  private Epoch open(Span span, Schedule schedule, int groupSize, double share) {
    epochs.add(new Epoch(span, schedule, groupSize, share * delta));
    return epochs.get(epochs.size() - 1);
  }

  /** The last epoch with outward passes, which has the longest ones. */
  Optional<Epoch> latest() {
    return epochs.stream().filter(Epoch::hasOutward).reduce((earlier, later) -> later);
  }

  /**
   * The highest lower end and the lowest upper end; they may cross. Round trips of earlier epochs
   * were shorter, so they count for less.
   */
  Ends ends() {
    List<Ends> all =
        epochs.stream()
            .filter(epoch -> epoch.passes() > 0)
            .map(epoch -> epoch.span.answer(epoch.ends()))
            .toList();
    double low = all.stream().mapToDouble(Ends::low).max().orElse(LogMath.ZERO);
    double high =
        all.stream()
            .skip(upperEndHolds ? 0 : Math.max(0, all.size() - 1))
            .mapToDouble(Ends::high)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return new Ends(
        low,
        latest().map(epoch -> epoch.span.answer(epoch.ends()).point()).orElse(Double.NaN),
        high);
  }

  void refresh() {
    epochs.stream().filter(epoch -> epoch.passes() > 0).forEach(Epoch::refresh);
  }

  /** The curve of the last epoch that has enough groups for standard errors. */
  List<CurvePoint> curve() {
    return epochs.stream()
        .filter(epoch -> epoch.curve.groups() > 1)
        .reduce((earlier, later) -> later)
        .map(epoch -> epoch.curve.points())
        .orElse(List.of());
  }
}
