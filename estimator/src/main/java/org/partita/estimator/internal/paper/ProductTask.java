package org.partita.estimator.internal.paper;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.partita.estimator.internal.curve.Curve;
import org.partita.estimator.internal.oracle.BudgetedOracle;
import org.partita.estimator.internal.oracle.TaskContext;
import org.partita.estimator.internal.run.NamedTask;
import org.partita.estimator.internal.run.Streams;
import org.partita.estimator.internal.run.Task;

/**
 * Some {@link Replicas} along a whole schedule. It works with the model's own betas, from the start
 * of the annealing range to its end, and with energies measured from the range's origin. Shifting
 * or flipping H changes neither the ratio nor the relative variances.
 *
 * @param curveKnots the places in the schedule at which the curve is recorded
 */
public record ProductTask(
    PaperPlan plan, double[] schedule, int[] curveKnots, int run, long index, int replicas)
    implements NamedTask<TaskContext, ProductTask.Products> {
  private static final int DRAWS_AT_ONCE = 1 << 14;
  private static final int CURVE_GROUPS = 4;

  /** The logs of the sums of W and V, and the values of {@link Curve.Rows}. */
  public record Products(double logW, double logV, double[] curveRows) implements Serializable {}

  public static String name(int run, long index, int replicas, int betas) {
    return "products run "
        + run
        + " batch "
        + index
        + " of "
        + replicas
        + " replicas on "
        + betas
        + " betas";
  }

  @Override
  public String name() {
    return name(run, index, replicas, schedule.length);
  }

  @Override
  public Task.Result<Products> run(TaskContext context) {
    BudgetedOracle oracle =
        new BudgetedOracle(
            context,
            plan.oracle().ref(),
            context.streams().get(Streams.Purpose.PRODUCT, run, index));
    Replicas products = new Replicas(schedule, replicas);
    Curve.Rows rows = new Curve.Rows(Math.min(CURVE_GROUPS, replicas), curveKnots.length);
    double origin = plan.energy().range().origin();
    double[] shifted = new double[replicas];
    int stride = Math.max(1, DRAWS_AT_ONCE / replicas);
    int shown = 0;
    for (int first = 0; first < schedule.length; first += stride) {
      int knots = Math.min(stride, schedule.length - first);
      double[] betas = new double[knots * replicas];
      for (int i = 0; i < knots; i++) {
        Arrays.fill(betas, i * replicas, (i + 1) * replicas, schedule[first + i]);
      }
      double[] batch = oracle.energies(betas, plan.distance());
      for (int knot = first; knot < first + knots; knot++) {
        int offset = (knot - first) * replicas;
        Arrays.setAll(shifted, replica -> batch[offset + replica] - origin);
        products.arrive(knot, shifted);
        if (shown < curveKnots.length && curveKnots[shown] == knot) {
          record(rows, shown++, products, Arrays.copyOfRange(batch, offset, offset + replicas));
        }
        products.depart(knot, shifted);
      }
    }
    PairedProduct.Sums sums = products.sums(0, replicas);
    return new Task.Result<>(new Products(sums.logW(), sums.logV(), rows.values()), oracle.spent());
  }

  private void record(Curve.Rows rows, int knot, Replicas products, double[] energies) {
    int groups = Math.min(CURVE_GROUPS, replicas);
    for (int group = 0; group < groups; group++) {
      int from = group * replicas / groups;
      int count = (group + 1) * replicas / groups - from;
      PairedProduct.Sums sums = products.sums(from, from + count);
      rows.set(
          group,
          knot,
          sums.logW(),
          sums.logV(),
          Math.log(count),
          StatUtils.mean(energies, from, count),
          StatUtils.populationVariance(energies, from, count));
    }
  }
}
