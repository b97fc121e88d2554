package org.partita.estimator.internal.exact;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.partita.api.CurvePoint;
import org.partita.api.Model;
import org.partita.api.internal.elimination.EnergyMoments;
import org.partita.estimator.internal.oracle.EliminationCache;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.problem.BetaGrid;
import org.partita.estimator.internal.problem.Problem;
import org.partita.estimator.internal.run.NamedTask;

/**
 * The thermodynamic curve from exact sums, each of which carries the moments of the energy. An
 * estimate of their rounding stands where a sampled curve has its standard error.
 */
record ExactCurve(EliminationCache sums, double[] betas) {
  private static final int CELLS = 32;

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
    double[] betas =
        from == to || !Double.isFinite(1 / model.energyRange().width())
            ? new double[0]
            : DoubleStream.concat(
                    Arrays.stream(BetaGrid.knots(model, from, to, CELLS)),
                    problem.betas().stream().mapToDouble(beta -> beta).filter(Double::isFinite))
                .distinct()
                .sorted()
                .toArray();
    return new ExactCurve(sums, betas);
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

  List<NamedTask<TaskContext, EnergyMoments>> tasks(ExactTasks tasks) {
    return Arrays.stream(betas).mapToObj(beta -> tasks.moments(orderedAt(), beta)).toList();
  }

  /** The points, with ln Z measured from that of a ratio's start. */
  List<CurvePoint> points(List<EnergyMoments> found, double logOfDenominator) {
    return IntStream.range(0, betas.length)
        .filter(i -> Double.isFinite(found.get(i).sum().lnZ()))
        .mapToObj(i -> point(betas[i], found.get(i), logOfDenominator))
        .toList();
  }

  private CurvePoint point(double beta, EnergyMoments moments, double logOfDenominator) {
    double[] constants = sums.constants(beta);
    double level = constants[0] - logOfDenominator;
    double lnZ = moments.sum().lnZ();
    double error = moments.sum().error();
    double energyError = error * (Math.abs(moments.mean()) + Math.sqrt(moments.variance()));
    double heatCapacity = beta * beta * moments.variance();
    return new CurvePoint(
        beta,
        new CurvePoint.Value(level + constants[1] + lnZ, error),
        new CurvePoint.Value(moments.mean() + sums.energyOffset(), energyError),
        new CurvePoint.Value(heatCapacity, error * heatCapacity),
        new CurvePoint.Value(
            level + lnZ + beta * moments.mean(), error + Math.abs(beta) * energyError));
  }
}
