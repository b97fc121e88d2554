package org.partita.estimator.internal.source.passes;

import java.util.List;

/**
 * How the loss of a pass has fallen as passes grew longer. Chains that mix lose in proportion to 1
 * / length.
 */
final class LossTrend {
  private record Point(double length, double loss) {}

  private final List<Point> points;

  LossTrend(List<PassStage> stages, int groupSize) {
    this.points =
        stages.stream()
            .map(stage -> new Point((double) stage.length(), stage.loss(groupSize)))
            .toList();
  }

  /** Whether the loss has lately fallen more slowly than the root of the length. */
  boolean isSlow() {
    return fallsSlowerThan(0.5, 4);
  }

  /** Whether much longer passes have hardly helped. */
  boolean hasStalled() {
    return fallsSlowerThan(0.3, 30);
  }

  private boolean fallsSlowerThan(double exponent, double lookBack) {
    Point last = points.get(points.size() - 1);
    // The first rounds are too short to say anything: their weights saturate.
    return points.stream()
        .skip(2)
        .filter(point -> point.length * lookBack <= last.length)
        .reduce((earlier, later) -> later)
        .map(then -> last.loss > then.loss * Math.pow(then.length / last.length, exponent))
        .orElse(false);
  }
}
