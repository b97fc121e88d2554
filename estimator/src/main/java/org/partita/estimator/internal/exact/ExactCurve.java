package org.partita.estimator.internal.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.CurvePoint;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Elimination;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.run.NamedTask;

/**
 * The thermodynamic curve from exact sums. Energy and heat capacity are central differences of ln
 * Z, so they have a small error, which stands where a sampled curve has its standard error.
 */
record ExactCurve(EliminationCache sums, double[] betas, double[] steps) {
  private static final int CELLS = 32;

  /** The step of the differences, as a share of the beta over which the energy's law changes. */
  private static final double STEP = 2e-3;

  /** Beyond this, beta times the least excitation leaves nothing more to see. */
  private static final double FROZEN = 12;

  /** The betas run from the model's first anchor, or from the start of a ratio, to the targets. */
  static ExactCurve of(Problem problem, EliminationCache sums) {
    Model model = sums.model();
    double start = problem.fromBeta().orElse(model.anchors().get(0).beta());
    DoubleSummaryStatistics span =
        problem.betas().stream()
            .flatMapToDouble(
                beta -> DoubleStream.of(finite(model, start, beta), finite(model, beta, start)))
            .summaryStatistics();
    double from = span.getMin();
    double to = span.getMax();
    double scale = Math.max(1, model.sites()) / model.energyRange().width();
    double[] betas =
        from == to || !Double.isFinite(scale)
            ? new double[0]
            : DoubleStream.concat(
                    Arrays.stream(BetaGrid.knots(model, from, to, CELLS)),
                    problem.betas().stream().mapToDouble(beta -> beta).filter(Double::isFinite))
                .distinct()
                .sorted()
                .toArray();
    return new ExactCurve(
        sums,
        betas,
        Arrays.stream(betas)
            .map(beta -> STEP * Math.max(Math.min(scale, Math.abs(to - from)), Math.abs(beta)))
            .toArray());
  }

  private static double finite(Model model, double beta, double other) {
    double gap = model.energyRange().gap();
    double frozen = gap > 0 ? (FROZEN + Math.log(Math.max(1, model.sites()))) / gap : 0;
    return Double.isFinite(beta)
        ? beta
        : Math.copySign(frozen + (Double.isFinite(other) ? Math.abs(other) : 0), beta);
  }

  /** The beta at which the order is found: the furthest from 0, where no table is trivial. */
  double orderedAt() {
    return Arrays.stream(betas).reduce(0, (a, b) -> Math.abs(a) >= Math.abs(b) ? a : b);
  }

  /** The sums to make: three for each beta. */
  List<NamedTask<TaskContext, Elimination.Value>> tasks(ExactTasks tasks) {
    return IntStream.range(0, 3 * betas.length)
        .mapToObj(i -> tasks.sumForCurve(orderedAt(), betas[i / 3] + (i % 3 - 1) * steps[i / 3]))
        .toList();
  }

  /** The points, with ln Z measured from that of a ratio's start. */
  List<CurvePoint> points(List<Elimination.Value> values, double logOfDenominator) {
    List<CurvePoint> points = new ArrayList<>();
    for (int i = 0; i < betas.length; i++) {
      double beta = betas[i];
      double step = steps[i];
      double before = values.get(3 * i).lnZ();
      Elimination.Value middle = values.get(3 * i + 1);
      double after = values.get(3 * i + 2).lnZ();
      double energy = (before - after) / (2 * step);
      double variance = Math.max(0, (before - 2 * middle.lnZ() + after) / (step * step));
      double energyError = middle.error() / step + STEP * step * variance;
      double varianceError = 4 * middle.error() / (step * step) + STEP * variance / 10;
      double[] constants = sums.constants(beta);
      if (Double.isFinite(middle.lnZ())) {
        points.add(
            new CurvePoint(
                beta,
                new CurvePoint.Value(
                    constants[0] - logOfDenominator + constants[1] + middle.lnZ(), middle.error()),
                new CurvePoint.Value(energy + sums.energyOffset(), energyError),
                new CurvePoint.Value(beta * beta * variance, beta * beta * varianceError),
                new CurvePoint.Value(
                    constants[0] - logOfDenominator + middle.lnZ() + beta * energy,
                    middle.error() + Math.abs(beta) * energyError)));
      }
    }
    return points;
  }
}
