package org.partita.estimator.internal.confidence;

/** An end of the interval for ln Z. */
public enum End {
  LOWER(1),
  UPPER(-1);

  /** The direction in which this end moves as it gets better. */
  public final int inwards;

  End(int inwards) {
    this.inwards = inwards;
  }

  /** The end that claims nothing. */
  double loosest() {
    return inwards * Double.NEGATIVE_INFINITY;
  }

  double tighter(double a, double b) {
    return this == LOWER ? Math.max(a, b) : Math.min(a, b);
  }
}
