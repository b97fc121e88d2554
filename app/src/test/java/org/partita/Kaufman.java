package org.partita;

/**
 * Kaufman's exact ln Z of the Ising model on a square torus (Physical Review 76, 1949), in the
 * disagreement convention.
 */
public final class Kaufman {
  private Kaufman() {}

  public static double lnZ(int side, double beta) {
    if (beta == 0) {
      return side * side * Math.log(2);
    }
    double[] logs = new double[4];
    double lastSign = 1;
    for (int l = 0; l < 2 * side; l++) {
      double cosh = Math.cosh(beta) / Math.tanh(beta) - Math.cos(Math.PI * l / side);
      double gamma =
          l == 0
              ? beta + Math.log(Math.tanh(beta / 2))
              : Math.log(cosh + Math.sqrt(cosh * cosh - 1));
      double x = Math.abs(side * gamma / 2);
      logs[l % 2 == 1 ? 0 : 2] += x + Math.log1p(Math.exp(-2 * x));
      logs[l % 2 == 1 ? 1 : 3] += x + Math.log1p(-Math.exp(-2 * x));
      lastSign *= Math.signum(gamma);
    }
    double sum =
        1
            + Math.exp(logs[1] - logs[0])
            + Math.exp(logs[2] - logs[0])
            + lastSign * Math.exp(logs[3] - logs[0]);
    return logs[0] + Math.log(sum / 2) + side * side * (Math.log(2 * Math.sinh(beta)) / 2 - beta);
  }
}
