package org.partita.models.internal.hamiltonian;

import org.partita.api.internal.ExactSum;

/** A coefficient that several terms contribute to, and the error left in it by rounding. */
final class Coefficient {
  private final ExactSum exact = new ExactSum();
  private double plain;

  /** Adds one contribution, which is the sum of some parts. */
  void add(double... parts) {
    double contribution = 0;
    for (double part : parts) {
      exact.add(part);
      contribution += part;
    }
    plain += contribution;
  }

  double value() {
    return exact.orPlain(plain);
  }

  double error() {
    return exact.distanceTo(value());
  }

  ExactSum exact() {
    return exact;
  }
}
