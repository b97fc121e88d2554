package org.partita.estimator.internal;

import java.util.List;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.partita.api.Approach;
import org.partita.api.Interval;
import org.partita.api.Parameters;

/**
 * Estimates q by counting the points of TPA(k), which are Poisson with mean kq.
 *
 * <p>It assumes an oracle within {@code kappa / (k (qBound + 1))}, and fixes k from the bound on q.
 * The interval is Garwood's exact one for a Poisson mean. It takes about {@code (2 q / epsilon)^2}
 * calls, so it suits small q only. Source: Huber and Schott, "Random construction of interpolating
 * sets for high-dimensional integration", Journal of Applied Probability 51 (2014).
 */
record PlainTpa(Budgeted budgeted, long k) implements Strategy {
  static PlainTpa of(Run run, Selector selector, Frame frame, String choice) {
    Settings.Accuracy accuracy = run.settings.accuracy();
    double q = frame.qBound();
    double reach = Math.log1p(accuracy.epsilon());
    double z =
        -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(delta(accuracy) / 2);
    // The half-width is about z sqrt(N) / k; the margins cover a count well above its mean.
    long k = (long) Math.ceil(Math.pow(z / reach, 2) * q * 1.01 + (4 * z + 8) / reach);
    double calls = k * (q + 1);
    double distance = accuracy.kappa() / calls;
    Supply supply =
        Budgeted.findOracle(selector, frame, distance, calls, Double.POSITIVE_INFINITY)
            .orRefuse(Budgeted.WAY_ON);
    Parameters parameters =
        new Parameters(
            1,
            (double) k,
            k,
            0,
            1,
            q,
            accuracy.kappa(),
            distance,
            distance,
            supply.quote().sweeps());
    Approach approach =
        Budgeted.approach(
            Method.TPA, "the Poisson law of the TPA count", selector, supply, choice, parameters);
    return new PlainTpa(new Budgeted(run, frame, supply, approach, calls, 2 * calls), k);
  }

  private static double delta(Settings.Accuracy accuracy) {
    return 1 - accuracy.confidence() - accuracy.kappa();
  }

  @Override
  public Forecast forecast() {
    return budgeted.forecast();
  }

  @Override
  public Outcome estimate() {
    Run run = budgeted.run();
    Frame frame = budgeted.frame();
    TpaTask.Batches batches =
        new TpaTask.Batches(frame, budgeted.supply(), budgeted.distance(), 0, k, false);
    double since = run.stopwatch.seconds();
    double[] count = {0};
    run.execute(
        batches.size(),
        batches::task,
        (task, parts) -> {
          count[0] += parts.get(0)[0];
          run.report("TPA", since, (task + 1.0) / (double) batches.size(), Ends.UNKNOWN);
          return true;
        });
    double tail = delta(run.settings.accuracy()) / 2;
    double least = count[0] == 0 ? 0 : gammaQuantile(count[0], tail);
    double most = gammaQuantile(count[0] + 1, 1 - tail);
    Interval ratio =
        Interval.between(frame.logRatio(least / (double) k), frame.logRatio(most / (double) k));
    return budgeted.outcome(
        new Ends(ratio.low(), frame.logRatio(count[0] / (double) k), ratio.high()),
        run.trace(List.of(), List.of(), 1));
  }

  private static double gammaQuantile(double shape, double probability) {
    return new GammaDistribution(null, shape, 1).inverseCumulativeProbability(probability);
  }
}
