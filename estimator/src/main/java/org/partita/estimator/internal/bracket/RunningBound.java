package org.partita.estimator.internal.bracket;

import org.partita.api.Guarantee;
import org.partita.estimator.internal.oracle.Trust;

/**
 * One end of the interval, as the weights come in. Proven weights feed one {@link Capital}, and any
 * others a second one, which never touches the proven end.
 */
final class RunningBound {
  /**
   * A root takes time in proportion to the weights, so a long run seeks one after each further per
   * cent.
   */
  private static final double REFRESH_GROWTH = 1.01;

  private final End end;
  private final Capital provenCapital;
  private Capital otherCapital;
  private double proven;
  private double other;
  private Guarantee otherBasis = Guarantee.PROVEN;
  private int series = -1;
  private double inherited;
  private boolean inheritedIsSettled;
  private long valuesAtRefresh;

  RunningBound(End end) {
    this.end = end;
    this.provenCapital = new Capital(end);
    this.otherCapital = new Capital(end);
    this.proven = end.loosest();
    this.other = end.loosest();
    this.inherited = end.loosest();
  }

  void add(Bet bet, Weights weights, double logThreshold) {
    if (bet.basis() == Guarantee.PROVEN) {
      provenCapital.add(bet, weights);
    } else {
      if (bet.basis() == Guarantee.UNPROVEN && bet.series() != series) {
        otherCapital = new Capital(end);
        series = bet.series();
        valuesAtRefresh = 0;
      }
      otherBasis = Trust.weakest(otherBasis, bet.basis());
      otherCapital.add(bet, weights);
    }
    if (otherBasis == Guarantee.ASSUMED && otherCapital.count() > 0 && provenCapital.count() > 0) {
      throw new IllegalStateException(
          "two capitals cannot both spend one end's failure probability");
    }
    if ((double) values() >= REFRESH_GROWTH * (double) valuesAtRefresh) {
      refresh(logThreshold);
    }
  }

  /** Takes in a bound that needs no capital, or that had a failure probability of its own. */
  void fix(double bound, Guarantee basis, boolean settled) {
    if (basis == Guarantee.PROVEN) {
      proven = end.tighter(proven, bound);
    } else {
      inherited = bound;
      otherBasis = Trust.weakest(otherBasis, basis);
      inheritedIsSettled = settled;
    }
  }

  private long values() {
    return provenCapital.values() + otherCapital.values();
  }

  /**
   * Unproven weights can rule out the truth, so their end is not kept once they stop supporting it.
   */
  void refresh(double logThreshold) {
    valuesAtRefresh = values();
    proven = provenCapital.improve(proven, logThreshold);
    if (otherCapital.count() > 0) {
      other =
          otherBasis == Guarantee.UNPROVEN
              ? otherCapital.root(logThreshold)
              : otherCapital.improve(other, logThreshold);
    }
  }

  double proven() {
    return proven;
  }

  /** The end from all weights, whatever they rest on. */
  double reported() {
    // The first unproven passes of a resumed run are short, and may be far too bold.
    boolean outranked =
        otherBasis == Guarantee.UNPROVEN && Double.isFinite(inherited) && otherCapital.stakes() < 1;
    return end.tighter(proven, outranked ? inherited : end.tighter(inherited, other));
  }

  /** Drops an unproven end of an earlier run that the opposite end has refuted. */
  void dropIfPast(double opposite) {
    if (otherBasis == Guarantee.UNPROVEN && end.inwards * (inherited - opposite) > 0) {
      inherited = end.loosest();
    }
  }

  /** The weakest basis of any weight so far. */
  Guarantee basis() {
    return otherBasis;
  }

  /**
   * Whether an unproven end is on its way past the opposite end. The interval would then look
   * narrow for a moment, though the weights already say that it is wrong.
   */
  boolean isHeadingPast(double opposite) {
    if (otherBasis != Guarantee.UNPROVEN || reported() == proven) {
      return false;
    }
    return reported() == inherited ? !inheritedIsSettled : otherCapital.logAt(opposite) > 0;
  }

  Capital capital(boolean provenOnly) {
    return provenOnly || otherCapital.count() == 0 ? provenCapital : otherCapital;
  }
}
